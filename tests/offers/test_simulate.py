from datetime import date, datetime
from decimal import Decimal

import pytest
from django.utils import translation

from offers.copy_version import copy_version
from offers.index_history import index_histories
from offers.models import ForwardPrice
from offers.simulate import PresentOffer, simulate
from pricing.bands import ROME
from pricing.comparison import typical_customer
from pricing.rules import Condition
from pricing.supply import Commodity
from tariffs.models import IndexValue
from tests.factories import offer_version

HOME = typical_customer(Commodity.ELECTRICITY, household=True)
SHOP = typical_customer(Commodity.ELECTRICITY, household=False)


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def years_of(simulation, slug):
    return next(each for each in simulation.ranked if each.version.offer.slug == slug).projection.years


def steps(years):
    return [round(later.before_taxes - years[n].before_taxes, 1) for n, later in enumerate(years[1:])]


def test_only_what_the_visitor_may_take_is_ranked_cheapest_first(now):
    simulation = simulate(profile=HOME, at=now)

    totals = [each.projection.first_year.with_taxes for each in simulation.ranked]
    assert len(totals) == 3
    assert totals == sorted(totals)
    assert [(each.version.offer.slug, each.reason) for each in simulation.left_out] == [
        ("nen-luce", "This offer is only for businesses and other uses.")
    ]


def test_the_fee_that_triples_shows_in_year_two(now):
    years = years_of(simulate(profile=HOME, at=now), "sunlight-luce")

    # 2,700 × (0.0323 − 0.0091), less a loyalty discount that grows by 5.04 a year.
    assert steps(years) == [Decimal("57.6"), Decimal("-5.0"), Decimal("-5.0")]


def test_a_missing_go_index_is_left_out_and_owned_up_to(now):
    simulation = simulate(profile=HOME, at=now)

    assert [year.is_lower_bound for year in years_of(simulation, "sunlight-luce")] == [
        False,
        True,
        True,
        True,
    ]
    assert any("GO index has no value" in sentence for sentence in simulation.assumptions)
    assert "September 2026" in simulation.assumptions[0]
    assert simulation.cheapest_overall is None


def test_an_example_go_index_labels_only_the_years_that_use_it(now):
    IndexValue.objects.create(index="GO", month=date(2026, 9, 1), value="0.001", status="example")

    simulation = simulate(profile=HOME, at=now)

    years = years_of(simulation, "sunlight-luce")
    assert [year.rests_on_example for year in years] == [False, True, True, True]
    assert steps(years)[0] == Decimal("60.3")
    assert any("GO stays at an example value" in sentence for sentence in simulation.assumptions)


def test_a_forward_curve_replaces_the_latest_value(now):
    before = years_of(simulate(profile=HOME, at=now), "sonnen-energia")[0]
    ForwardPrice.objects.create(index="PUN", month=date(2026, 10, 1), value="0.107542", source="Desk")

    simulation = simulate(profile=HOME, at=now)

    # Ten cents below September's PUN, on 2,700 kWh and their losses.
    assert before.before_taxes - years_of(simulation, "sonnen-energia")[0].before_taxes == 297
    assert "forward curve (Desk)" in simulation.assumptions[0]


def test_the_present_offer_is_priced_like_the_others(now):
    simulation = simulate(profile=SHOP, at=now, present_offer=PresentOffer(Decimal(280), Decimal("0.129")))

    assert simulation.ranked[0].version.offer.slug == "nen-luce"
    assert simulation.ranked[0].saving == pytest.approx(122, abs=0.011)  # 100 more in fees, with 22% VAT


def test_a_conditional_discount_counts_when_chosen(now):
    plain, digital = (
        years_of(simulate(profile=HOME, at=now, conditions=frozenset(chosen)), "piu-solidale-luce")[0]
        for chosen in ([], [Condition.E_BILL])
    )

    assert plain.before_taxes - digital.before_taxes == 12


def test_discounts_stop_with_terms_that_do_not_renew(now):
    nen = offer_version("nen-luce", 2)
    discount = {"kind": "yearly_fee", "code": "welcome_discount", "amount": "-24"}
    copy_version(version=nen, published_at=now, duration_months=18, rules=[*nen.rules, discount])

    assert steps(years_of(simulate(profile=SHOP, at=now), "nen-luce")) == [12, 12, 0]


def test_charges_that_have_run_out_are_carried_and_said_to_be(now):
    in_2027 = datetime(2027, 3, 1, tzinfo=ROME)
    copy_version(version=offer_version("nen-luce"), published_at=now, last_sign_up_date=None)

    said = " ".join(simulate(profile=SHOP, at=in_2027).assumptions)

    assert "the last known one is used, valid until 31/12/2026" in said
    assert "stay as they are" not in said


def test_an_offer_with_no_rates_yet_is_left_out_with_the_reason(db):
    gas = typical_customer(Commodity.GAS, household=True)

    simulation = simulate(profile=gas, at=datetime(2025, 11, 10, tzinfo=ROME))

    assert simulation.ranked == []
    assert simulation.left_out[0].reason == "No value is available yet for “Distribution and metering (τ1)”."


@pytest.mark.parametrize(
    ("day", "month", "value"),
    [
        (date(2025, 11, 1), date(2025, 2, 1), "0.15036"),  # Sunlight's sheet
        (date(2026, 5, 13), date(2026, 3, 1), "0.1434"),  # NeN's
        (date(2023, 1, 15), date(2022, 8, 1), "0.543"),  # sonnen's
    ],
)
def test_the_twelve_month_peak_is_the_one_that_suppliers_printed(db, day, month, value):
    [history] = index_histories(offer_version("sunlight-luce").terms, before=day)

    assert len(history.months) == 12
    assert (history.peak.month, history.peak.value.quantize(Decimal(value))) == (month, Decimal(value))
