from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.payments.record_payment import Payment, record_payments
from loyalty import tasks
from tests.billing.runs import make_bill, run
from tests.factories import make_contract, set_consumption
from tests.loyalty.programme import join, ledger, make_mission, pay, swept
from tests.subscriptions.stories import day

pytestmark = pytest.mark.django_db
JULY = day("2026-07-01")


def loyalty_queries(queries):
    return [each["sql"] for each in queries if "loyalty_" in each["sql"].split("VALUES")[0]]


def test_a_bill_run_makes_no_loyalty_query(django_capture_on_commit_callbacks):
    contract = make_contract(start_date=JULY)
    join(contract)
    set_consumption(contract, JULY, 74, 70, 81)
    with CaptureQueriesContext(connection) as queries, django_capture_on_commit_callbacks(execute=True):
        assert run(JULY).issued == 1
    assert loyalty_queries(queries) == []


def test_a_file_of_payments_costs_one_query_after_its_commit(django_capture_on_commit_callbacks):
    payments = [Payment(make_bill(), Decimal(500), day("2026-08-10"), str(key), "sdd") for key in range(3)]
    with CaptureQueriesContext(connection) as queries, django_capture_on_commit_callbacks(execute=True):
        record_payments(payments)
        assert loyalty_queries(queries) == []
    assert len(loyalty_queries(queries)) == 1


@pytest.mark.django_db(transaction=True)
def test_a_failing_task_does_not_fail_the_payment_and_the_sweep_makes_up_for_it(monkeypatch, caplog):
    make_mission("paid_on_time", 30)
    bill = make_bill()
    member = join(bill.contract)
    monkeypatch.setattr(tasks.work, "settle_contracts", lambda **arguments: 1 / 0)
    pay(bill, "2026-08-10")
    assert "ZeroDivisionError" in caplog.text
    assert ledger(member) == []

    swept("2026-08-11")
    assert ledger(member) == [("earned", 30)]
