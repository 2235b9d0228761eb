"""What holds for every operation in the OpenAPI document, so for those added later too."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.payments.record_payment import record_payment
from portal.api.docs import openapi_document
from tests.api.app import ROOT, App
from tests.api.world import make_world
from tests.billing.runs import bill_month
from tests.factories import make_contract, make_user
from tests.portal.household import TODAY

pytestmark = pytest.mark.django_db

NEEDED_QUERIES = {"get_daily_consumption": "?month=2026-07", "list_hourly_consumption": "?date=2026-07-05"}


def reads(ids):
    for path, methods in openapi_document()["paths"].items():
        if operation := methods.get("get"):
            address = path.removeprefix(ROOT).format(**ids) + NEEDED_QUERIES.get(operation["operationId"], "")
            yield address, operation


def test_the_owner_reads_everything_and_nobody_else_what_is_private():
    user, ids = make_world()
    owner, stranger, boss, visitor = (
        App(user),
        App(make_user()),
        App(make_user(is_superuser=True, is_staff=True)),
        App(),
    )

    for address, operation in reads(ids):
        assert owner.get(address), address
        if {} not in operation["security"]:
            assert visitor.refusal("get", address) == "not_authenticated", address
            if any(each["in"] == "path" for each in operation["parameters"]):
                assert stranger.refusal("get", address) == boss.refusal("get", address) == "not_found", (
                    address
                )


def test_queries_do_not_grow_with_the_bills():
    user, ids = make_world()
    app = App(user)
    earlier = make_contract(customer=user.customers.get(), start_date=date(2025, 7, 1), payment_method="card")
    ids["contract_id"] = earlier.public_id

    def add_bills(*months):
        for month in months:
            bill = bill_month(earlier, date(2025, month, 1), "74", "70", "81", on=TODAY)
            if month % 2:
                record_payment(bill=bill, amount=bill.amount_due, paid_date=TODAY, key=bill.number)
        return bill

    def counts():
        found = {}
        # A year's ZIP opens one stored file for each bill.
        for address, operation in reads(ids):
            if operation["operationId"] != "get_bill_year_zip" and "application/pdf" not in str(operation):
                with CaptureQueriesContext(connection) as queries:
                    app.get(address)
                found[operation["operationId"]] = len(queries)
        return found

    ids["bill_id"] = add_bills(7, 8).public_id
    few = counts()
    ids["bill_id"] = add_bills(9, 10, 11, 12).public_id
    many = counts()

    assert {name: (few[name], count) for name, count in many.items() if count > few[name]} == {}
    assert many["list_bills"] <= 10
