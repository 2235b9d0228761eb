from datetime import date
from decimal import Decimal

import pytest

from billing.insights.best_offer import compare_offers
from billing.models import BonusEntitlement
from tariffs.models import IndexValue
from tests.billing.insights.plain_offers import FLAT, offer
from tests.billing.runs import at, bill_month, run
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

JULY, AUGUST = date(2026, 7, 1), date(2026, 8, 1)
NOW = at(date(2026, 9, 10))


def billed_on(version, start_date=JULY):
    """Two months of 250 kWh."""
    taken_over = {"first_billed_date": JULY} if start_date < JULY else {}
    contract = make_contract(version, start_date, yearly_consumption=3000, **taken_over)
    for month in (JULY, AUGUST):
        bill_month(contract, month, "100", "50", "100")
    return contract


def by_slug(comparison):
    return {each.version.offer.slug: each for each in comparison.alternatives}


def test_a_cheaper_offer_saves_its_price_difference_on_the_customers_own_kwh():
    contract = billed_on(offer("own", FLAT))
    offer("cheaper", FLAT | {"price": "0.16"})
    offer("dearer", FLAT | {"price": "0.22"}, supplier="sunlight-luce")

    comparison = compare_offers(contract, NOW)

    savings = [
        (each.version.offer.slug, each.saving, each.is_same_supplier) for each in comparison.alternatives
    ]
    assert savings == [("cheaper", 22, True), ("dearer", -11, False)]  # 500 kWh, with 10% VAT
    assert comparison.best.version.offer.slug == "cheaper"
    assert (
        comparison.past_cost == comparison.cost_of_staying == sum(bill.total for bill in contract.bills.all())
    )


def test_the_bonus_does_not_flatter_the_present_offer():
    contract = make_contract(offer("own", FLAT), JULY, yearly_consumption=3000)
    BonusEntitlement.objects.create(contract=contract, first_date=JULY, last_date=AUGUST, household_size=2)
    bill_month(contract, JULY, "100", "50", "100")
    offer("twin", FLAT)

    comparison = compare_offers(contract, NOW)

    assert (by_slug(comparison)["twin"].saving, comparison.best, comparison.is_conclusive) == (0, None, True)


def test_staying_is_priced_on_the_terms_ahead_and_a_teaser_shows_its_second_year():
    rising = FLAT | {"last_month": 12}, FLAT | {"price": "0.30", "first_month": 13}
    contract = billed_on(offer("own", *rising), date(2025, 10, 1))
    offer("teaser", *rising)

    comparison = compare_offers(contract, NOW)

    teaser = by_slug(comparison)["teaser"]
    assert comparison.cost_of_staying - comparison.past_cost == teaser.saving == 55
    assert teaser.later_cost - teaser.cost == 55


def test_a_fee_for_switching_counts_only_for_another_supplier():
    contract = billed_on(offer("own", FLAT))
    fee = {"kind": "one_off_fee", "code": "switch", "event": "switch", "amount": "10"}
    offer("inside", FLAT, fee)
    offer("outside", FLAT, fee, supplier="sunlight-luce")

    assert {slug: each.saving for slug, each in by_slug(compare_offers(contract, NOW)).items()} == {
        "inside": 0,
        "outside": -11,
    }


def test_a_yearly_volume_fills_month_after_month():
    contract = billed_on(offer("own", FLAT))
    offer(
        "capped",
        FLAT | {"up_to_yearly": "400"},
        FLAT | {"code": "beyond", "price": "0.30", "above_yearly": "400"},
    )

    assert by_slug(compare_offers(contract, NOW))["capped"].saving == -11


def test_an_offer_with_a_missing_rate_is_compared_on_fewer_months_and_never_called_the_best():
    contract = billed_on(offer("own", FLAT))
    offer("indexed", {"kind": "indexed_price", "code": "energy", "index": "PUN"})
    IndexValue.objects.filter(month=AUGUST).delete()

    comparison = compare_offers(contract, NOW)

    indexed = by_slug(comparison)["indexed"]
    assert (indexed.months_compared, indexed.cost_of_staying) == (1, contract.bills.earliest("pk").total)
    assert indexed.saving > 0
    assert "PUN" in indexed.gaps[0]
    assert (comparison.best, comparison.is_conclusive) == (None, False)


@pytest.mark.parametrize("allowed", [True, False])
def test_example_prices_are_labelled_or_left_out(settings, allowed):
    settings.ALLOW_EXAMPLE_VALUES = allowed
    contract = billed_on(offer("own", FLAT))
    offer("blank", FLAT | {"example": True}, supplier="sunlight-luce")

    assert [each.rests_on_example for each in compare_offers(contract, NOW).alternatives] == [True] * allowed


def test_offers_that_the_supply_may_not_take_come_with_the_reason():
    contract = billed_on(offer("own", FLAT))
    offer("firms", FLAT, supplier="nen-luce", for_households=False, for_businesses=True)
    offer("newcomers", FLAT, new_points_only=True)
    offer("closed", FLAT, last_sign_up_date=AUGUST)

    comparison = compare_offers(contract, NOW)

    assert comparison.alternatives == []
    assert {version.offer.slug for version, reason in comparison.unavailable if reason} == {
        "firms",
        "newcomers",
    }


def test_it_takes_the_last_twelve_months_as_last_corrected():
    contract = make_contract(offer("own", FLAT), date(2025, 7, 1), yearly_consumption=1200)
    assert compare_offers(contract, NOW) is None
    run(JULY, contract_ids=[contract.pk])
    set_consumption(contract, JULY, "100", "100", "100")
    bill_month(contract, AUGUST, "50", "50", "50")

    comparison = compare_offers(contract, NOW)

    assert (comparison.months, comparison.period.start) == (12, date(2025, 9, 1))
    assert (comparison.quantity, comparison.estimated_quantity) == (Decimal(1450), Decimal(1000))


def test_the_headline_is_against_staying_and_warns_of_a_dearer_second_year(client, time_machine):
    contract = billed_on(offer("own", FLAT))
    offer("teaser", FLAT | {"price": "0.16", "last_month": 12}, FLAT | {"price": "0.22", "first_month": 13})
    time_machine.move_to(NOW)
    client.force_login(contract.customer.user)

    text = client.get(
        f"/consumption/{contract.public_id}/best-offer/", headers={"Accept-Language": "en"}
    ).text

    assert "teaser would cost 22,00\xa0€ less than staying" in text
    assert "its second-year prices come to 33,00\xa0€ more than its first" in text
