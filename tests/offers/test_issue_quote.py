from datetime import datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from offers.eligibility import refusals
from offers.issue_quote import UnableToQuote, issue_quote
from offers.models import Quote
from offers.queries import open_version, valid_quote
from offers.tasks import purge_quotes
from pricing.bands import ROME
from pricing.supply import ElectricitySupply, GasArea, GasSupply, Use
from tests.factories import offer_version

pytestmark = pytest.mark.django_db

HOME = ElectricitySupply(power_kw=Decimal(3))
SHOP = ElectricitySupply(use=Use.BUSINESS, power_kw=Decimal(10))
GAS = GasSupply(area=GasArea.CENTRALE, territory="Umbria")
LAST_EVENING = datetime(2026, 6, 11, 23, 59, 59, tzinfo=ROME)


def quote_nen(*, yearly=10000, now=LAST_EVENING):
    return issue_quote(version=offer_version("nen-luce"), supply=SHOP, yearly_consumption=yearly, now=now)


def test_a_quote_holds_for_seven_days_past_the_window():
    quote = quote_nen()
    last_second = datetime(2026, 6, 18, 23, 59, 59, tzinfo=ROME)

    assert open_version("nen-luce", at=last_second) is None
    assert valid_quote(quote.public_id, at=last_second).supply == SHOP
    assert valid_quote(quote.public_id, at=datetime(2026, 6, 19, tzinfo=ROME)) is None


def test_a_quote_is_purged_ninety_days_after_it_expires(time_machine):
    quote_nen(now=datetime(2026, 6, 10, tzinfo=ROME))
    kept = quote_nen()
    time_machine.move_to(datetime(2026, 9, 16, 12, tzinfo=ROME))

    purge_quotes()

    assert Quote.objects.get() == kept


def test_one_address_gets_only_so_many_quotes(client, now, settings):
    assert "ask_for_quote" in settings.ACCOUNT_RATE_LIMITS
    settings.ACCOUNT_RATE_LIMITS = {"ask_for_quote": "2/h/ip"}
    url = reverse("offers:quote", args=["sunlight-luce"])

    assert [client.post(url).status_code for _ in range(3)] == [302, 302, 429]
    assert Quote.objects.count() == 2


def test_a_mangled_id_is_no_quote():
    assert valid_quote("half-a-link", at=LAST_EVENING) is None


def test_no_quote_after_the_window_or_for_a_supply_that_may_not_sign():
    with pytest.raises(UnableToQuote):
        quote_nen(now=datetime(2026, 6, 12, tzinfo=ROME))
    with pytest.raises(UnableToQuote, match=r"20\.000"):
        quote_nen(yearly=20001)


@pytest.mark.parametrize(
    ("slug", "supply", "facts", "codes"),
    [
        ("nen-luce", SHOP, {"yearly_consumption": 20000}, []),
        ("nen-luce", SHOP, {}, ["consumption"]),
        ("nen-luce", HOME, {"yearly_consumption": 20001}, ["use", "consumption"]),
        ("sunlight-luce", SHOP, {}, ["use"]),
        ("sunlight-luce", GAS, {}, ["commodity"]),
        ("sunlight-luce", ElectricitySupply(power_kw=Decimal("0.4")), {}, ["power"]),
        ("sunlight-gas", GAS, {"already_with_supplier": True}, ["existing_point"]),
        ("piu-solidale-luce", HOME, {"already_with_supplier": True}, []),
        ("sonnen-energia", SHOP, {}, []),
    ],
)
def test_eligibility(slug, supply, facts, codes):
    assert [each.code for each in refusals(version=offer_version(slug), supply=supply, **facts)] == codes
