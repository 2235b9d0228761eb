import pytest
from django.contrib import admin
from django.db import connection

from accounts.admin.search import SearchAsTyped
from accounts.models import Customer
from foundation import admin as large
from portal.staff.roles import Role
from tests.billing.runs import make_bill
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


def test_every_searchable_list_takes_a_name(db):
    bill = make_bill()
    client = client_of(make_staff(is_superuser=True))
    found = {
        each.opts.model_name: client.get(
            f"/admin/{each.opts.app_label}/{each.opts.model_name}/", {"q": bill.customer.last_name}
        ).context["cl"]
        for each in admin.site._registry.values()
        if isinstance(each, SearchAsTyped)
    }
    assert list(found["bill"].result_list) == [bill]
    assert list(found["contract"].result_list) == [bill.contract]


def test_the_menu_follows_the_role_the_language_and_the_list(db):
    def menu(role, address, language):
        page = client_of(make_staff(role)).get(address, headers={"Accept-Language": language})
        return page.context["sidebar"]

    offers, suppliers = "/admin/offers/offer/", "/admin/offers/supplier/"
    current = 'class="current-model"><th scope="row"><a href="{}">{}<'
    assert current.format(offers, "Offers") in menu(Role.CARE, offers, "en")
    assert current.format(offers, "Offerte") in menu(Role.CARE, offers, "it")
    assert current.format(suppliers, "Suppliers") in menu(Role.CARE, suppliers, "en")
    assert "/admin/accounts/customer/" in menu(Role.CARE, offers, "en")
    assert "/admin/accounts/customer/" not in menu(Role.TARIFFS, offers, "en")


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
