from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html
from python_calamine import CalamineWorkbook

from billing.cancel_bill import cancel_bill
from billing.models import Bill
from foundation.formatting import euro
from pricing.periods import add_months
from tests.api.app import App
from tests.billing.runs import at, bill_month, make_bill
from tests.factories import make_contract, make_user
from tests.portal.household import AUGUST, JULY, TODAY, make_household

pytestmark = pytest.mark.django_db

OF_A_BILL = ["billing:bill", "billing:why_changed"]
OF_A_SUPPLY = [
    "billing:supply_consumption",
    "billing:best_offer",
    "billing:prices_ahead",
    "billing:cuscinetto",
]
OF_A_USER = ["home", "billing:bills", "profile", "write"]


@pytest.fixture(autouse=True)
def _today(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    with time_machine.travel(at(TODAY)):
        yield


@pytest.fixture
def light(client):
    contract = make_household()
    client.force_login(contract.customer.user)
    return contract


def listed(client, **query):
    return [standing.bill for standing in client.get(reverse("billing:bills"), query).context["standings"]]


def test_customers_see_only_their_own(client, light):
    other = make_household(first_name="Ottavia")
    theirs = other.bills.latest("pk")
    addresses = [
        *(reverse(name, args=[theirs.public_id]) for name in [*OF_A_BILL, "documents:bill_pdf"]),
        *(reverse(name, args=[other.public_id]) for name in OF_A_SUPPLY),
        reverse("contact_details", args=[other.customer.public_id]),
        other.customer.enquiries.get().get_absolute_url(),
    ]

    assert {client.get(address).status_code for address in addresses} == {404}
    assert (
        set(listed(client)) == set(listed(client, supply=other.public_id)) == set(light.customer.bills.all())
    )
    for name in OF_A_USER:
        text = client.get(reverse(name), {"bill": theirs.number}).text
        assert not any(each in text for each in ("Ottavia", other.point.code, str(theirs.public_id)))
    client.force_login(other.customer.user)
    assert {client.get(address).status_code for address in addresses} == {200}
    client.logout()
    assert {client.get(address).url.partition("?")[0] for address in addresses} == {reverse("account_login")}


def test_no_page_behind_the_login_is_left_for_the_back_button(client, light):
    names = ["subscriptions:contracts", "payments:statement", "loyalty:greeners", "loyalty:history"]
    names += ["account_email", "account_change_password", "mfa_index"]
    of_a_supply = ["metering:self_reading", "payments:method", "subscriptions:recesso"]
    addresses = [
        *map(reverse, [*OF_A_USER, *names]),
        *(reverse(name, args=[light.public_id]) for name in of_a_supply),
        reverse("payments:pay", args=[light.bills.latest("pk").public_id]),
    ]

    assert [each for each in addresses if "no-store" not in client.get(each).get("Cache-Control", "")] == []


def test_query_counts_do_not_grow_with_the_bills(client):
    contract = make_contract("sonnen-energia", date(2025, 10, 1), yearly_consumption=2700)
    client.force_login(contract.customer.user)

    def counts_after(months):
        for elapsed in months:
            bill = bill_month(contract, add_months(contract.start_date, elapsed), "74", "70", "81")
        addresses = {
            **{name: reverse(name) for name in OF_A_USER},
            **{name: reverse(name, args=[bill.public_id]) for name in OF_A_BILL},
            **{name: reverse(name, args=[contract.public_id]) for name in OF_A_SUPPLY},
            "spreadsheet": reverse("billing:year_spreadsheet", args=[bill.year]),
        }
        counts = {}
        for name, address in addresses.items():
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            counts[name] = len(queries)
            assert name not in OF_A_USER or not any("tariffs_" in each["sql"] for each in queries)
        return counts

    assert counts_after(range(2)) == counts_after(range(2, 10))


def test_bills_are_filtered_by_supply_year_and_payment(client, light):
    july, august = light.bills.order_by("pk")

    assert listed(client, supply=light.public_id) == [august, july]
    assert listed(client, supply=light.public_id, settlement="open") == [august]
    assert listed(client, settlement="settled", year=2026) == [july]
    assert len(listed(client, supply="?", year="\0", settlement="x", page="-1")) == 3


def test_a_year_comes_as_a_zip_and_as_a_spreadsheet(client):
    bill, _someone_elses = make_bill("sonnen-energia"), make_bill("sonnen-energia")
    client.force_login(bill.customer.user)

    archive = ZipFile(BytesIO(client.get("/bills/2026.zip").getvalue()))
    workbook = CalamineWorkbook.from_filelike(BytesIO(client.get("/bills/2026.xlsx").getvalue()))

    assert archive.namelist() == [f"{bill.number}.pdf"]
    assert archive.read(f"{bill.number}.pdf").startswith(b"%PDF")
    row = dict(zip(*workbook.get_sheet_by_index(0).to_python(), strict=True))
    assert (row["Number"], row["Consumption"], row["Last day"]) == (bill.number, 225, date(2026, 7, 31))
    charges = ("Sale of energy", "Use of the network", "General system charges", "Excise duties", "VAT")
    assert sum(Decimal(str(row[name])) for name in charges) == bill.amount_due
    assert client.get("/bills/2025.zip").status_code == client.get(f"/bills/{10**30}.xlsx").status_code == 404


def test_home_says_what_is_owed_and_what_needs_the_customer(client, light):
    august, shops = light.bills.latest("pk"), Bill.objects.get(version__has_rata_fissa=True)

    overview = client.get("/").context["overview"]

    assert overview.position.owed == august.amount_due + shops.amount_due
    assert (overview.next_to_pay.bill, overview.position.next_collected) == (august, shops.amount_due)
    assert [(task.code, task.url) for task in overview.tasks] == [
        ("pay", reverse("payments:pay", args=[august.public_id])),
        ("card", reverse("payments:method", args=[light.public_id])),
        ("reading", reverse("metering:self_reading", args=[light.public_id])),
    ]
    assert [len(supply.months) for supply in overview.supplies] == [2, 1, 0]


def test_home_asks_for_a_card_until_the_holder_has_one(client):
    contract = make_contract("piu-solidale-luce", JULY, payment_method="card")
    client.force_login(contract.customer.user)
    details = {"expiry_month": 1, "expiry_year": 2030, "saved_at": at(JULY)}
    contract.customer.cards.create(token="removed", removed_at=at(AUGUST), **details)

    def tasks():
        return [(task.code, task.url) for task in client.get("/").context["overview"].tasks]

    assert tasks() == [("card", reverse("payments:method", args=[contract.public_id]))]
    contract.customer.cards.create(token="saved", **details)
    assert tasks() == []


def test_the_statement_and_the_api_add_up_the_debits_of_the_next_day(client, time_machine):
    light = make_contract("sonnen-energia", JULY)
    second_home = make_contract("sonnen-energia", JULY, customer=light.customer)
    first = bill_month(light, JULY, "74", "70", "81", on=date(2026, 8, 2))
    second = bill_month(second_home, JULY, "10", "10", "10", on=date(2026, 8, 2))
    time_machine.move_to(at(date(2026, 8, 3)))
    client.force_login(light.customer.user)

    hero, open_bills, *_ = html.fromstring(client.get(reverse("payments:statement")).text).find_class("card")

    # Both fall due on Saturday the 22nd, and the banks collect on Monday.
    assert "24 August 2026" in hero.text_content()
    both = first.amount_due + second.amount_due
    assert f"collect {euro(both)} on" in hero.text_content()
    assert App(light.customer.user).get("balance/")["next_collected"] == str(both)
    assert open_bills.text_content().count("24/08/2026") == 2


def test_the_cuscinetto_on_a_bill_adds_up_from_the_bill_before(client):
    shop = make_contract("nen-luce", JULY, yearly_consumption=2700)
    july, august = bill_month(shop, JULY, "100", "80", "90"), bill_month(shop, AUGUST, "50", "40", "30")
    client.force_login(shop.customer.user)

    def rows(bill):
        page = html.fromstring(client.get(reverse("billing:bill", args=[bill.public_id])).text)
        amounts = page.xpath("//section[h2='Cuscinetto']//dd/text()")
        return [Decimal(each.replace("−", "-").replace(",", ".").strip("\xa0€")) for each in amounts]

    *parts, after = rows(august)
    assert (parts[0], sum(parts)) == (rows(july)[-1], after)


def test_home_warns_of_a_stopped_mandate_and_a_price_change(client):
    contract = make_contract("sunlight-luce", date(2025, 11, 1))
    contract.mandate.status = "lapsed"
    contract.mandate.save()
    client.force_login(contract.customer.user)

    assert [(task.is_urgent, task.title) for task in client.get("/").context["overview"].tasks] == [
        (True, "Your direct debit has stopped"),
        (False, "Your prices change on 1 November 2026"),
    ]


def test_a_credit_note_and_its_bill_point_at_each_other(client):
    bill = make_bill()
    note = cancel_bill(bill=bill, reason="<b>Errore</b>", today=TODAY)
    client.force_login(bill.customer.user)

    for name in OF_A_BILL:
        assert str(note.public_id) in client.get(reverse(name, args=[bill.public_id])).text
        assert "&lt;b&gt;Errore" in client.get(reverse(name, args=[note.public_id])).text


def test_the_curve_opens_on_a_day_and_ignores_one_that_it_lacks(client, light):
    address = reverse("billing:supply_consumption", args=[light.public_id])

    sunday = client.get(address, {"month": "2026-07", "day": "2026-07-05"}).context

    assert [bar.values for bar in sunday["by_hour"].bars] == [[None, None, Decimal("0.2")]] * 24
    assert client.get(address, {"month": "x", "day": "2026-02-31", "year": "1e9"}).context["day"] is None


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("home", "You have no supply with us"),
        ("billing:bills", "No bills yet"),
        ("billing:consumption", "No consumption yet"),
        ("write", "You have no supply with us"),
    ],
)
def test_a_new_login_meets_empty_states(client, name, words):
    client.force_login(make_user())

    assert words in client.get(reverse(name)).text
