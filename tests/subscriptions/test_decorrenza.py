import pytest

from subscriptions.decorrenza import expected_start, offer_change_start
from subscriptions.models import StartRule
from tests.factories import offer_version
from tests.subscriptions.stories import at

pytestmark = pytest.mark.django_db


def start(offer, signed, clock="09:00", **options):
    options = {"event": "switch", "customer_kind": "person"} | options
    return str(expected_start(version=offer_version(offer), now=at(signed, clock), **options))


def test_the_offers_own_table():
    assert start("piu-solidale-luce", "2025-11-30", "23:59:59") == "2026-01-01"
    assert start("piu-solidale-luce", "2025-12-01", "00:00:00") == "2026-02-01"
    assert start("piu-solidale-luce", "2026-01-21") == "2026-03-01"


def test_an_existing_customer_starts_on_the_first_of_the_next_month():
    version = offer_version("piu-solidale-luce")
    assert (
        str(offer_change_start(version=version, customer_kind="person", now=at("2025-12-31"))) == "2026-01-01"
    )


def test_a_switch_is_requested_after_the_ripensamento_and_by_the_tenth():
    # Signed on 25 November, the ripensamento ends on 9 December, and the request is made on the 10th.
    assert start("sunlight-gas", "2025-11-25") == "2026-01-01"
    assert start("sunlight-gas", "2025-11-26") == "2026-02-01"
    assert start("sunlight-gas", "2025-11-10", early_start=True) == "2025-12-01"
    assert start("nen-luce", "2026-06-10", customer_kind="business") == "2026-07-01"


def test_staff_can_let_one_commodity_start_on_any_day():
    StartRule.objects.create(commodity="electricity", switch_days=3, opening_days=5)
    assert start("sunlight-luce", "2025-11-05") == "2025-11-23"
    assert start("sunlight-luce", "2025-11-05", event="subentro", early_start=True) == "2025-11-10"
    assert start("sunlight-gas", "2025-11-05") == "2026-01-01"
