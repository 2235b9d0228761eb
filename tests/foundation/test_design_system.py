"""Every component on one page, in a real browser."""

from pathlib import Path

import pytest
from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBadRequest
from django.template import RequestContext, Template
from django.urls import include, path
from playwright.sync_api import expect

from foundation.icons import ICONS
from tests.factories import make_customer, make_user

pytestmark = pytest.mark.urls(__name__)


class Form(forms.Form):
    reading = forms.IntegerField(help_text="The digits before the comma.")
    kind = forms.ChoiceField(choices=[("a", "Home"), ("b", "Business")], required=False)
    payment = forms.ChoiceField(choices=[("a", "Direct debit"), ("b", "Card")], widget=forms.RadioSelect)
    terms = forms.BooleanField(label="I accept the terms")


def gallery(request):
    context = {
        "form": Form({"payment": "a"}),
        "tones": ["info", "success", "warning", "danger", "example"],
        "icons": ICONS,
        "bands": ["F1", "F2", "F3"],
        "points": [(f"{month:02}/26", 0.1 + month * 7 % 11 / 200) for month in range(1, 13)],
        "bars": [(f"{month:02}/26", [60 + month * 7 % 30, 50, 70], month > 10) for month in range(1, 13)],
        "page": Paginator(range(3), 1).page(2),
    }
    source = Path(__file__).with_name("gallery.html").read_text()
    return HttpResponse(Template(source).render(RequestContext(request, context)))


urlpatterns = [
    path("gallery/", gallery),
    path("gallery/refused/", lambda request: HttpResponseBadRequest()),
    path("", include("portal.urls")),
]


@pytest.mark.parametrize(("width", "scheme"), [(375, "light"), (1280, "dark")])
def test_components_and_login_are_accessible(open_page, assert_accessible, width, scheme):
    page = open_page(width=width, color_scheme=scheme)

    for address in ("/gallery/", "/accounts/login/"):
        page.goto(address)
        assert_accessible(page)


def test_htmx_shows_a_failure_and_leaves_the_page_for_an_expired_login(page):
    page.goto("/gallery/")

    page.get_by_role("button", name="Fail").click()
    expect(page.get_by_text("That did not go through")).to_be_visible()

    page.get_by_role("button", name="Load").click()
    page.wait_for_url("**/accounts/login/?next=/gallery/")


def test_the_language_switch_needs_no_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/accounts/login/")

    page.get_by_role("button", name="Italiano").click()

    expect(page.get_by_role("heading", level=1)).to_have_text("Che bello rivederti")


def test_the_admin_works_under_the_content_security_policy(page, log_in):
    customer = make_customer()
    log_in(page, make_user(is_staff=True, is_superuser=True))

    for address in (
        "message/",
        f"user/{customer.user.pk}/change/",
        "user/add/",
        f"customer/{customer.pk}/change/",
    ):
        assert page.goto(f"/admin/accounts/{address}").ok

    # Filtering the menu needs the admin's scripts.
    expect(page.get_by_role("link", name="Taxes")).to_be_visible()
    page.get_by_role("searchbox", name="Filter the menu").fill("Mandates")
    expect(page.get_by_role("link", name="Taxes")).to_be_hidden()
