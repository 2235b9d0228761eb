"""Follows links through the whole site, so that a new page is checked as soon as anything leads to it."""

from collections import deque
from urllib.parse import urlsplit

import pytest
import time_machine
from django.test import Client
from django.urls import resolve, reverse
from lxml import html

from tests.billing.insights.plain_offers import FLAT, offer
from tests.billing.runs import at
from tests.factories import PASSWORD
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
    screens = open_page(width=375, locale="it-IT"), open_page(color_scheme="dark")
    for addresses in (public.values(), ["/", *private.values()]):
        for turn, address in enumerate(addresses):
            page = screens[turn % 2]
            assert page.goto(address).ok, address
            page.evaluate("document.querySelector('details')?.toggleAttribute('open')")
            assert_accessible(page)
        session = {"name": "sessionid", "value": client.cookies["sessionid"].value}
        for page in screens:
            page.context.add_cookies([session | {"url": page.live_server_url}])
