from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest

from billing.payments.cards.simulator import WORKING_CARD
from billing.payments.record_payment import record_payment
from tests.api.app import App
from tests.billing.runs import make_bill
from tests.factories import make_contract, make_user
from tests.portal.household import TODAY, make_household

pytestmark = pytest.mark.django_db


def test_bills_are_listed_filtered_and_explained():
    light = make_household()
    july, august = light.bills.order_by("pk")
    app = App(light.customer.user)

    def numbers(query):
        return [each["number"] for each in app.all(f"bills/?limit=1&{query}")]

    assert numbers(f"contract_id={light.public_id}") == [august.number, july.number]
    assert (len(numbers("year=2026")), numbers("year=2025"), numbers("settlement=settled")) == (
        3,
        [],
        [july.number],
    )
    shown = app.get(f"bills/{july.public_id}/")
    assert (shown["first_date"], shown["last_date"], shown["quantity"]) == ("2026-07-01", "2026-07-31", "225")
    assert (shown["amount_due"], shown["payment"]["owed"]) == (str(july.amount_due), "0.00")
    explanation = app.get(f"bills/{july.public_id}/explanation/")
    lines = [line for group in explanation["groups"] for block in group["blocks"] for line in block["lines"]]
    assert sum(Decimal(each["amount"]) for each in lines + explanation["vat"]) == july.total
    assert {each["unit"] for each in lines[0]["inputs"]} == {"€/kWh"}
    assert {each["rests_on_example"] for each in lines} == {False}

    difference = app.get(f"bills/{august.public_id}/differences/")["from_previous"]
    parts = difference["parts"]
    assert difference["main_reason"] == "Market price"
    assert sum(Decimal(each["amount"]) for each in parts) == august.amount_due - july.amount_due
    assert len(ZipFile(BytesIO(app.get("bill-years/2026/zip/"))).namelist()) == 3


def test_home_and_consumption():
    light = make_household()
    app, contract, unpaid = App(light.customer.user), f"contracts/{light.public_id}", light.bills.latest("pk")

    tasks = {each["code"]: each["subject_id"] for each in app.get("home/")["tasks"]}
    july, august = app.get(f"{contract}/consumption/")["months"]
    rata = light.customer.contracts.get(terms__version__has_rata_fissa=True)

    assert (tasks["pay"], tasks["reading"]) == (str(unpaid.public_id), str(light.public_id))
    assert (july["month"], july["bands"], august["kind"]) == (
        "2026-07",
        {"f1": "74", "f2": "70", "f3": "81"},
        "estimated",
    )
    assert [each["kwh"] for each in app.all(f"{contract}/consumption/hours/?date=2026-07-05")] == ["0.2"] * 24
    instalment = app.get(f"contracts/{rata.public_id}/rata-fissa/")["cuscinetto"]["instalment"]
    assert instalment["amount"] == str(rata.bills.get().total)


def test_a_payment_changes_the_etag_of_a_bill_but_not_of_its_pdf():
    bill = make_bill()
    app, paths = (
        App(bill.customer.user),
        [f"bills/{bill.public_id}/{end}" for end in ("", "pdf/", "details/pdf/")],
    )
    tags = {path: app.send("get", path)["ETag"] for path in paths}

    def statuses(app):
        return [app.send("get", path, If_None_Match=tag).status_code for path, tag in tags.items()]

    assert statuses(app) == [304, 304, 304]
    record_payment(bill=bill, amount=Decimal(10), paid_date=TODAY, key="part")
    assert statuses(app) == [200, 304, 304]
    assert statuses(App(make_user())) == [404, 404, 404]


def test_paying_part_by_card_and_reading_the_statement(client):
    bill = make_bill(payment_method="card")
    app, path = App(bill.customer.user), f"bills/{bill.public_id}/card-payments/"
    assert app.refusal("post", path, {"amount": 10.1}) == ["amount"]
    assert app.refusal("post", path, {"amount": "9999"}) == "card_payment_refused"
    assert App(make_user()).refusal("post", path, {}) == "not_found"

    payment = app.post(path, {"amount": "10.10"})
    assert payment["return_url"].endswith(client.post(payment["page_url"], {"card": WORKING_CARD}).url)

    assert [app.post(f"card-payments/{payment['id']}/finish/")["status"] for _ in range(2)] == [
        "succeeded"
    ] * 2
    rows = app.all(f"contracts/{bill.contract.public_id}/statement/?limit=1")
    owed, billed = str(bill.amount_due - Decimal("10.10")), str(bill.amount_due)
    assert [(each["amount"], each["balance"]) for each in rows] == [("-10.10", owed), (billed, billed)]
    assert app.get("balance/")["owed"] == owed


def test_asking_for_instalments():
    bill = make_bill()
    app, path = App(bill.customer.user), f"bills/{bill.public_id}/instalment-plan/"

    plan = app.post(path, {"count": 3})

    assert sum(Decimal(each["amount"]) for each in plan["instalments"]) == bill.amount_due
    assert app.get(f"bills/{bill.public_id}/payment-options/")["payment"]["status"] == "plan_requested"
    assert app.refusal("post", path, {"count": 3}) == "instalment_plan_refused"


def test_changing_how_a_contract_is_paid(client):
    contract = make_contract(start_date=date(2026, 7, 1))
    app, path = App(contract.customer.user), f"contracts/{contract.public_id}"
    account = {"holder_name": "Mario Rossi", "iban": "DE89 3704 0044 0532 0130 00", "accepts_terms": True}
    assert app.refusal("post", f"{path}/mandates/", account | {"iban": "DE00"}) == ["iban"]
    assert app.refusal("post", f"{path}/mandates/", account | {"accepts_terms": False}) == ["accepts_terms"]
    assert app.refusal("put", f"{path}/payment-method/", {"method": "transfer"}) == "payment_method_refused"

    mandate = app.post(f"{path}/mandates/", account)
    assert app.get(f"{path}/payment-method/")["mandate"]["masked_iban"] == "DE•• •••• 3000"
    assert app.post(f"mandates/{mandate['id']}/revoke/")["status"] == "revoked"

    setup = app.post(f"{path}/card-setups/")
    client.post(setup["page_url"], {"card": WORKING_CARD})
    assert app.post(f"card-setups/{setup['id']}/finish/") == {"status": "saved"}
    method = app.get(f"{path}/payment-method/")
    assert (method["method"], method["card"]["last_digits"]) == ("card", WORKING_CARD)
    app.do("delete", f"{path}/card/")
    assert app.get(f"{path}/payment-method/")["card"] is None
