"""Follows links through the whole site, so that a new page is checked as soon as anything leads to it."""

from collections import deque
from urllib.parse import urlsplit

import pytest
import time_machine
from django.test import Client
from django.urls import resolve, reverse
from lxml import html
from playwright.sync_api import expect

from tests.billing.insights.plain_offers import FLAT, offer
from tests.billing.runs import at
from tests.factories import PASSWORD, make_contract
from tests.portal.household import TODAY, make_household

FILES = ("pdf", ".zip", ".xlsx")
MUST_BE_FOUND = {
    *("home", "profile", "write", "enquiry", "close_account", "account_login", "mfa_index"),
    *("billing:why_changed", "billing:best_offer", "billing:cuscinetto", "payments:pay", "offers:simulator"),
    *("subscriptions:sign_up_step", "metering:self_reading", "loyalty:greeners", "documents:bill_details"),
}


def pages_reached_by(client):
    """One address for each kind of page. No link on the way may be broken."""
    pages, seen, waiting = {}, set(), deque(["/"])
    while waiting:
        address = waiting.popleft()
        name = resolve(urlsplit(address).path).view_name
        if name in seen or any(each in address for each in FILES):
            continue
        seen.add(name)
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        if response["Content-Type"].startswith("text/html"):
            pages.setdefault(response.resolver_match.view_name, address)
            waiting += [
                link for link in html.fromstring(response.content).xpath("//a/@href") if link[:1] == "/"
            ]
    return pages


def send_empty_form(page):
    """Posts the first form that needs an answer with none, and waits for its errors."""
    needs_answer = page.locator(
        "input[required]:is([type=text], [type=email], [type=password], [type=checkbox])"
    )
    form = (
        page.locator("main form[method=post]")
        .filter(has=needs_answer)
        .or_(page.locator("form.sign-up"))
        .first
    )
    if not form.count():
        return False
    with page.expect_navigation():
        form.evaluate("""form => {
            form.noValidate = true;
            form.querySelectorAll("[required]:not([type=radio])").forEach(field => field.value = "");
            form.querySelector("button").click();
        }""")
    expect(page.locator(".errorlist").first).to_be_visible()
    return True


@time_machine.travel(at(TODAY))
@pytest.mark.exhaustive
def test_every_page_meets_wcag_22_aa(open_page, assert_accessible):
    offer("fixed", FLAT)
    user, client = make_household().customer.user, Client()
    public = pages_reached_by(client)
    client.force_login(user)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    private = {name: address for name, address in pages_reached_by(client).items() if name not in public}
    assert public.keys() | private.keys() >= MUST_BE_FOUND

    # Each page once, taking turns: the two share every component, and all four ways would take a minute.
    refused = set()
    screens = open_page(width=375, locale="it-IT"), open_page(color_scheme="dark")
    for addresses in (public.values(), ["/", *private.values()]):
        for turn, address in enumerate(addresses):
            page = screens[turn % 2]
            assert page.goto(address).ok, address
            page.evaluate("document.querySelector('details')?.toggleAttribute('open')")
            assert_accessible(page)
            if send_empty_form(page):
                refused.add(resolve(urlsplit(address).path).view_name)
                assert_accessible(page)
        session = {"name": "sessionid", "value": client.cookies["sessionid"].value}
        for page in screens:
            page.context.add_cookies([session | {"url": page.live_server_url}])
    assert refused >= {"account_login", "write", "metering:self_reading", "subscriptions:recesso"}


def test_a_double_press_sends_a_form_once(page, log_in):
    contract = make_contract()
    log_in(page, contract.customer.user)
    page.goto(reverse("subscriptions:recesso", args=[contract.public_id]))
    page.get_by_label("I understand").check()

    stopped = page.evaluate("""() => [1, 2].map(() => !document.querySelector("main form").dispatchEvent(
        new SubmitEvent("submit", {bubbles: true, cancelable: true})))""")

    assert stopped == [False, True]
