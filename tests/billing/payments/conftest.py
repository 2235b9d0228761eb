import pytest
from django.utils import translation


@pytest.fixture(autouse=True)
def _in_english_with_no_pdfs_and_never_the_real_stripe(settings):
    settings.BILL_DELIVERY = False
    settings.CARD_GATEWAY = "test"
    translation.activate("en")


@pytest.fixture(scope="session")
def stripe_server():
    from tests.billing.payments.stripe_stand_in import StandIn  # slow to import

    with StandIn.running() as stand_in:
        yield stand_in


@pytest.fixture
def stripe(stripe_server, settings, monkeypatch):
    """The real SDK, talking to the stand-in on loopback."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("stripe._http_client.HTTPClient._sleep_time_seconds", lambda *args: 0)
    settings.CARD_GATEWAY = "stripe"
    settings.STRIPE_API_BASE = stripe_server.url
    settings.STRIPE_SECRET_KEY = "sk_test_stand_in"
    settings.STRIPE_WEBHOOK_SECRET = stripe_server.WEBHOOK_SECRET
    stripe_server.reset()
    return stripe_server
