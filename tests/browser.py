"""Fixtures that drive the system's Chromium against a live server. A page's base URL is that server."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import sync_playwright

from tests import outside

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


@pytest.fixture(scope="session")
def browser():
    chromium = outside.program("chromium", "chromium-browser", "google-chrome")
    # Under Playwright's event loop Django starts new connections. One left open before it would be out of
    # reach until a fork, whose processes would then all share it.
    connections.close_all()
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django would take for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_page(browser, live_server, transactional_db):
    """Open a page with Playwright's context options. A script or CSP error on it fails the test."""
    contexts, errors = [], []

    def note_error(message):
        # The browser and htmx log a 4xx page as an error, though a test may well be asking for one.
        is_refusal = "Status Error Code 4" in message.text or (
            "status of 4" in message.text and "/static/" not in message.location["url"]
        )
        if message.type == "error" and not is_refusal:
            errors.append(f"{message.text} ({message.location['url']})")

    def open_page(width=1280, height=800, **options):
        options = {"locale": "en-GB", "timezone_id": "Europe/Rome", "reduced_motion": "reduce", **options}
        context = browser.new_context(
            base_url=live_server.url, viewport={"width": width, "height": height}, **options
        )
        contexts.append(context)
        page = context.new_page()
        page.live_server_url = live_server.url
        page.on("console", note_error)
        page.on("pageerror", lambda error: errors.append(str(error)))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture
def phone(open_page):
    return open_page(width=375, height=740, has_touch=True)


@pytest.fixture
def log_in():
    def log_in(page, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies(
            [{"name": name, "value": client.cookies[name].value, "url": page.live_server_url}]
        )

    return log_in


@pytest.fixture(scope="session")
def assert_accessible():
    """No axe violation at WCAG 2.2 AA, and nothing that makes the page scroll sideways."""
    axe = Axe()

    def assert_accessible(page):
        results = axe.run(
            page, options={"runOnly": WCAG_22_AA, "resultTypes": ["violations"], "preload": False}
        )
        assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{page.url} is too wide"

    return assert_accessible
