import pytest
from django.db import connection

from accounts.models import Customer
from foundation import admin as large
from portal.staff.roles import Role
from tests.factories import ADDRESS
from tests.staff.logins import client_of, make_staff


@pytest.fixture
def list_page(db, monkeypatch):
    monkeypatch.setattr(large, "COUNTED_AHEAD", 30)
    Customer.objects.bulk_create(
        Customer(last_name=f"Cliente {number}", tax_code="X", **ADDRESS) for number in range(110)
    )
    client = client_of(make_staff(Role.CARE))
    return lambda **query: client.get("/admin/accounts/customer/", query)


def test_a_long_list_is_estimated_and_says_so(list_page):
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE accounts_customer")
    page = list_page()
    assert (page.context["cl"].paginator.num_pages, page.context["cl"].result_count) == (3, 110)
    assert "… about" in page.text


def test_every_row_is_reached_whatever_the_estimate(list_page):
    pages = [list_page(p=number) for number in range(1, 7)]
    assert len({row.pk for page in pages for row in page.context["cl"].result_list}) == 110
    assert "… about" not in pages[-1].text


@pytest.mark.parametrize("number", ["7", "0", "x", "9" * 30])
def test_a_page_that_is_not_there_is_no_crash(list_page, number):
    assert list_page(p=number).status_code in (200, 302)
