from datetime import date

import pytest
from django.contrib.auth.models import Permission
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.admin import search
from accounts.find_customers import find_customers
from accounts.models import Customer
from billing.payments.record_payment import record_payment
from metering.models import Reading
from portal.staff.roles import Role
from tests.billing.runs import make_bill
from tests.factories import ADDRESS, make_contract, make_customer, make_point, make_user
from tests.staff.logins import client_of, make_staff

SEARCH = "/admin/accounts/customer/"


@pytest.fixture
def care(db):
    return client_of(make_staff(Role.CARE))


@pytest.fixture
def bill(db):
    make_contract()
    customer = make_customer(
        user=make_user(email="accesso@example.org"),
        first_name="Niccolò",
        last_name="D'Amico Èrcoli",
        tax_code="DMCNCL90E20D612G",
        vat_number="12345670017",
        email="N.Damico@Example.com",
    )
    make_contract("sunlight-gas", customer=customer, point=make_point("gas", code="03050090000001"))
    return make_bill(customer=customer, point=make_point(code="IT002E77665544"))


def page_of(customer):
    return f"{SEARCH}{customer.pk}/change/"


def test_whatever_people_type_opens_the_customer(care, bill):
    typed = [
        *("Niccolò D'Amico", "d’amico niccolo", "DAMICO", "amico", "NICCOLÒ", "nic erc", "  ercoli\t"),
        *("n.damico@example.com", "N.DAMICO@", "Nic <n.damico@example.com>", "Accesso@example.org"),
        *("dmc ncl 90e20 d612g", "DMCNCL90", "12345670017", "IT 12345670017"),
        *("it002e77665544", "IT 002E 7766 5544", "IT002E7", "0305 0090 0000 01"),
        *("SOR-2026-0000001", "sor 2026/1", "SOR20260000001"),
    ]
    opened = {each: care.get(SEARCH, {"q": each}).context.get("customer") for each in typed}
    assert opened == dict.fromkeys(typed, bill.customer)


def test_nonsense_finds_nobody(care, bill):
    for typed in ["Verdi", "%", "_", "'", "a:* | !b", "\\", "x" * 5000, "@", "<script>"]:
        page = care.get(SEARCH, {"q": typed})
        assert not page.context["cl"].result_count, typed


@pytest.mark.parametrize("address", ["?q=%00", "?q=+", "0/change/", "x/change/", f"{'9' * 30}/change/"])
def test_an_odd_address_is_no_crash(care, address):
    assert care.get(SEARCH + address).status_code in (200, 302)


def test_staff_who_may_not_see_customers_learn_nothing_from_a_search(bill):
    tariffs = client_of(make_staff(Role.TARIFFS))
    assert tariffs.get(SEARCH, {"q": bill.number}).status_code == 403
    assert tariffs.get(page_of(bill.customer)).status_code == 403


def test_the_list_shows_each_customers_points(care, bill):
    assert "03050090000001 IT002E77665544" in care.get(SEARCH).text


def test_several_matches_are_listed_and_too_many_are_said_to_be(care, monkeypatch):
    for _ in range(3):
        make_customer()
    page = care.get(SEARCH, {"q": "rossi"})
    assert (page.context["cl"].result_count, "many matches" in page.text) == (3, False)

    monkeypatch.setattr(search, "MOST_MATCHES", 2)
    page = care.get(SEARCH, {"q": "rossi"})
    assert (page.context["cl"].result_count, "many matches" in page.text) == (2, True)


@pytest.mark.parametrize(
    ("typed", "index"), [("verdi", "customer_name_words"), ("Anna@ex", "customer_email_in_any_case")]
)
def test_a_search_can_use_its_index(db, typed, index):
    with CaptureQueriesContext(connection) as queries:
        find_customers(typed, limit=5)
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off")
        cursor.execute(f"EXPLAIN {queries[0]['sql']}")
        assert index in str(cursor.fetchall())


def test_the_page_has_contracts_readings_bills_and_payments_but_no_whole_iban(care, bill):
    point = bill.contract.point
    Reading.objects.create(point=point, read_date=date(2026, 7, 31), total=4321)
    Reading.objects.create(point=point, read_date=date(2026, 3, 31), total=3210)
    record_payment(bill=bill, amount=bill.amount_due - 1, paid_date=date(2026, 8, 6), key="test")

    page = care.get(page_of(bill.customer))

    for text in ("IT002E77665544", "03050090000001", "4.321", bill.number, "IT•• •••• 3456", "Payment"):
        assert text in page.text
    assert page.context["file"]["balance"] == 1
    assert "3.210" not in page.text, "that reading is an earlier holder's"
    assert bill.contract.mandate.iban not in page.text


def test_the_page_leaves_out_what_the_viewer_may_not_see(bill):
    clerk = make_staff()
    clerk.user_permissions.add(Permission.objects.get(codename="view_customer"))
    text = client_of(clerk).get(page_of(bill.customer)).text
    assert "DMCNCL90E20D612G" in text
    assert bill.number not in text
    assert "IT002E77665544" not in text


def test_more_bills_cost_no_more_queries(care):
    first = make_bill()
    care.get(page_of(first.customer))

    def queries():
        with CaptureQueriesContext(connection) as made:
            care.get(page_of(first.customer))
        return len(made)

    before = queries()
    make_bill("sunlight-gas", customer=first.customer)
    make_bill("sunlight-luce", customer=first.customer)
    assert queries() == before


def test_care_corrects_details_but_cannot_take_the_customer_over(care):
    customer, accomplice = make_customer(), make_user()
    details = {"kind": "person", "last_name": "Rossi", "tax_code": customer.tax_code, **ADDRESS}

    form = f"{SEARCH}{customer.pk}/details/"
    assert form in care.get(page_of(customer)).text

    answer = care.post(form, details | {"phone": "0212345", "user": accomplice.pk})

    assert answer["Location"] == page_of(customer)
    saved = Customer.objects.get(pk=customer.pk)
    assert (saved.phone, saved.user) == ("0212345", customer.user)
