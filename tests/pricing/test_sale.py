from dataclasses import replace
from datetime import date
from decimal import Decimal as D  # noqa: N817

import pytest

from pricing.bands import F23Rule
from pricing.errors import InvalidInput
from pricing.extras import Occurrence
from pricing.month import SupplyMonth, price_month
from pricing.periods import Period, month_of
from pricing.rates import Index, MissingRate, Rate, RateKey, Rates
from pricing.rules import Banding, Condition, Event, FixedPrice, IndexedPrice, PercentDiscount, YearlyFee
from pricing.supply import Commodity, ElectricitySupply, GasArea, GasSupply, Meter, Use
from pricing.terms import AppliedTerms, Terms
from tests.pricing.shipped import HOME, figures, price, shipped_rates, shipped_terms, used

FEBRUARY_2025, NOVEMBER_2025, APRIL, JULY = (
    date(2025, 2, 1),
    date(2025, 11, 1),
    date(2026, 4, 1),
    date(2026, 7, 1),
)
SHOP = ElectricitySupply(use=Use.BUSINESS, power_kw=D(20))
GAS = GasSupply(area=GasArea.NORD_ORIENTALE, territory="Lombardia")


def test_piu_solidales_f23_price_is_the_mean_over_its_hours():
    priced = price("piu-solidale-luce", FEBRUARY_2025, used(1, 1, 1))

    prices = dict(figures(priced, "energy", "band", "unit_price"))
    assert abs(prices["F23"] - D("0.185372")) <= D("0.000005")


def test_piu_solidales_f1_price_of_december_2024():
    # No components ship for 2024, so December's index is priced in the month after.
    january = date(2025, 1, 1)
    [december] = [
        r for r in shipped_rates().history(RateKey("PUN", band="F1")) if r.period.covers(date(2024, 12, 1))
    ]
    rates = shipped_rates().with_indices(january, {december.key: december.value}, source="test")

    priced = price("piu-solidale-luce", january, used(1, 1, 1), rates=rates)

    assert figures(priced, "energy", "unit_price")[0] == (D("0.198187"),)


def test_f23_by_the_customary_weights():
    rule = IndexedPrice(code="energy", index=Index.PUN, banding=Banding.F1_F23, f23=F23Rule.WEIGHTS)

    priced = price([rule], FEBRUARY_2025, used(1, 2, 3))

    # 0.46 × 0.15895 + 0.54 × 0.13991
    assert figures(priced, "energy", "band", "quantity", "unit_price")[1] == ("F23", 5, D("0.148668"))


def test_a_single_rate_meter_takes_the_all_hours_index():
    priced = price("piu-solidale-luce", FEBRUARY_2025, used(100), supply=replace(HOME, meter=Meter.SINGLE))

    assert figures(priced, "energy", "band", "unit_price") == [
        ("", D("0.189267"))
    ]  # (0.150361 + 0.0217) × 1.1


def test_losses_on_their_own_line_explain_themselves():
    priced = price("sunlight-luce", FEBRUARY_2025, used(100, 0, 0))

    [(unit_price, formula)] = figures(priced, "losses", "unit_price", "formula")
    assert (unit_price, formula.text) == (D("0.015764"), "{PUN F1} × {λ}")
    assert [(each.value, each.origin) for each in formula.inputs] == [
        (D("0.15764"), "index"),
        (D("0.1"), "regulated"),
    ]


@pytest.mark.parametrize(
    ("since", "discount"),
    [("2024-12-01", "-0.42"), ("2024-11-01", "-0.84"), ("2023-11-01", "-1.26"), ("2022-11-01", "-1.68")],
)
def test_the_loyalty_discount_steps_by_supply_month(since, discount):
    priced = price("sunlight-luce", NOVEMBER_2025, used(1, 1, 1), since=date.fromisoformat(since))

    assert figures(priced, "loyalty_discount", "amount") == [(D(discount),)]


def test_a_step_inside_the_month_shares_consumption_and_fixed_charges_by_days():
    priced = price("sunlight-luce", NOVEMBER_2025, used(100, 100, 100), since=date(2024, 11, 11))

    assert figures(priced, "fee", "quantity", "unit_price") == [(100, D("0.0091")), (200, D("0.0323"))]
    assert figures(priced, "guarantees_of_origin", "quantity") == [(200,)]
    assert figures(priced, "loyalty_discount", "amount") == [(D("-0.14"),), (D("-0.56"),)]
    assert figures(priced, "commercial_service", "amount") == [(D("8.40"),)]


def test_a_change_of_offer_inside_the_month():
    month, change = month_of(NOVEMBER_2025), date(2025, 11, 16)
    terms = (
        AppliedTerms(shipped_terms("sonnen-energia"), Period(date(2025, 1, 1), change), date(2025, 1, 1)),
        AppliedTerms(shipped_terms("piu-solidale-luce"), Period(change, date.max), change),
    )

    priced = price_month(
        SupplyMonth(period=month, supply=HOME, terms=terms, consumption=used(100, 60, 40)), shipped_rates()
    )

    assert figures(priced, "energy", "band", "quantity") == [("", 100), ("F1", 50), ("F23", 50)]
    assert figures(priced, "commercial_service", "amount") == [(D("4.95"),), (6,)]
    assert figures(priced, "sigma1", "amount") == [(D("1.90"),)]


def test_a_rate_that_changes_inside_the_month():
    key, change = RateKey("ASOS", "energy", "domestic_resident"), date(2025, 11, 21)
    changed = [
        Rate(key, Period(NOVEMBER_2025, change), D("0.03")),
        Rate(key, Period(change, date.max), D("0.06")),
    ]
    others = [rate for rate in shipped_rates() if rate.key != key]

    priced = price("sonnen-energia", NOVEMBER_2025, used(100, 100, 100), rates=Rates(others + changed))

    assert figures(priced, "ASOS", "quantity", "amount") == [(200, 6), (100, 6)]
    with pytest.raises(MissingRate, match=r"ASOS \(energy, domestic_resident\) in 2025-11-21 to 2025-11-30"):
        price("sonnen-energia", NOVEMBER_2025, used(1, 1, 1), rates=Rates(others + changed[:1]))


@pytest.mark.parametrize(("month", "off"), [(FEBRUARY_2025, "-0.006"), (date(2025, 5, 1), "-0.00554")])
def test_a_percentage_discount_stops_at_its_cap(month, off):
    priced = price("piu-solidale-luce", month, used(100, 0, 0))

    [(unit_price,)] = figures(priced, "energy_discount", "unit_price")
    assert round(unit_price, 5) == D(off)


def test_a_conditional_discount_needs_its_condition():
    def discount(*conditions):
        priced = price("piu-solidale-luce", FEBRUARY_2025, used(1, 1, 1), conditions=frozenset(conditions))
        return figures(priced, "e_bill_discount", "amount")

    assert (discount(Condition.E_BILL), discount(Condition.DIRECT_DEBIT)) == ([(-1,)], [])


def test_beyond_the_yearly_volume_the_excess_is_shared_among_the_bands():
    priced = price("nen-luce", APRIL, used(1100, 600, 800, used_in_supply_year=19000), supply=SHOP)

    assert figures(priced, "energy", "quantity") == [(1000,)]
    assert figures(priced, "energy_beyond", "quantity") == [(660,), (360,), (480,)]
    assert figures(priced, "energy_beyond", "unit_price")[0] == (D("0.137252"),)  # 0.111138 × 1.1 + 0.015


def test_the_yearly_volume_starts_again_on_the_anniversary():
    consumption = used(1000, 1000, 1000, used_in_supply_year=19500)

    priced = price("nen-luce", APRIL, consumption, supply=SHOP, since=date(2025, 4, 11))

    assert figures(priced, "energy", "quantity") == [(500,), (2000,)]
    assert sum(quantity for (quantity,) in figures(priced, "energy_beyond", "quantity")) == 500


def test_an_index_that_no_kwh_reaches_is_not_needed():
    priced = price("nen-luce", date(2026, 11, 1), used(400, 300, 300), supply=SHOP)

    assert figures(priced, "energy", "amount") == [(129,)]
    with pytest.raises(MissingRate, match="PUN"):
        price("nen-luce", date(2026, 11, 1), used(400, 300, 300, used_in_supply_year=19001), supply=SHOP)


def test_the_hourly_option_takes_the_mean_of_all_hours():
    consumption, conditions = used(1, 1, 1, used_in_supply_year=20000), frozenset({Condition.HOURLY_PRICE})

    priced = price("nen-luce", APRIL, consumption, supply=SHOP, conditions=conditions)

    assert figures(priced, "energy_beyond", "quantity", "unit_price") == [(3, D("0.146413"))]


def test_from_55_kw_capacity_is_charged_by_peak_hours():
    large = replace(HOME, power_kw=D(55))
    peak_rates = [
        Rate(RateKey(name, "energy"), month_of(JULY), D(value))
        for name, value in (("capacita_picco", "0.4"), ("capacita_fuori_picco", "0.002"))
    ]
    rates = Rates([*shipped_rates(), *peak_rates])

    priced = price("sunlight-luce", JULY, used(400, 300, 300, peak=100), supply=large, rates=rates)

    capacity = [line.amount for line in priced.lines if line.code.startswith("capacita")]
    assert capacity == [44, D("1.98")]
    with pytest.raises(InvalidInput, match="peak hours"):
        price("sunlight-luce", JULY, used(400, 300, 300), supply=large, rates=rates)


def test_fixed_prices_by_band_with_losses_added():
    rule = FixedPrice(code="energy", price=D("0.15"), f1=D("0.2"), f2=D("0.15"), f3=D("0.1"), add_losses=True)

    assert figures(price([rule], JULY, used(100, 100, 100)), "energy", "amount") == [
        (22,),
        (D("16.5"),),
        (11,),
    ]


def test_a_one_off_fee_is_charged_for_its_event():
    occurrences = (Occurrence(Event.SUBENTRO, JULY), Occurrence(Event.TECHNICAL_REQUEST, JULY, D("25.51")))

    priced = price(
        "sunlight-luce", JULY, used(1, 1, 1), occurrences=(*occurrences, Occurrence(Event.SWITCH, JULY))
    )

    assert [(line.code, line.amount) for line in priced.lines if line.group == "other"] == [
        ("subentro", 50),
        ("technical_request", 23),
        ("distributor_fee", D("25.51")),
    ]


def test_pcs_scales_the_price_and_transport_only_where_the_offer_asks():
    rich, october = replace(GAS, pcs=D("0.042372")), date(2026, 10, 1)  # 10% above the standard

    def prices(adjusted):
        rule = FixedPrice(code="gas", price=D("0.5"), pcs_adjusted=adjusted)
        priced = price([rule], october, used(10), supply=rich)
        return [str(figures(priced, code, "unit_price")[0][0]) for code in ("gas", "QT", "RS")]

    assert prices(True) == ["0.550000", "0.115554", "0.002788"]
    assert prices(False) == ["0.500000", "0.105049", "0.002788"]


@pytest.mark.parametrize(
    "slug", ["sunlight-luce", "sunlight-gas", "piu-solidale-luce", "sonnen-energia", "nen-luce"]
)
def test_terms_survive_being_stored(slug):
    terms = shipped_terms(slug)

    assert Terms.from_records(terms.commodity, terms.to_records()).rules == terms.rules


def test_terms_without_discounts_keep_their_charges():
    codes = [rule.code for rule in shipped_terms("piu-solidale-luce").without_discounts.rules]

    assert codes == ["energy", "commercial_service", "dispacciamento", "DispBT", "capacita_maggior_tutela"]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (
            lambda: [PercentDiscount(code="off", of="nothing", percent=D(5))],
            "no price or yearly fee coded 'nothing'",
        ),
        (lambda: [IndexedPrice(code="gas", index=Index.PSV)], "does not apply to electricity"),
        (lambda: [YearlyFee(code="fee", amount=D(1), first_month=5, last_month=4)], "last month"),
        (lambda: [FixedPrice(code="energy", price=D(1), f1=D(1))], "all of F1, F2 and F3"),
    ],
)
def test_rules_that_make_no_sense_are_refused(build, cause):
    with pytest.raises(InvalidInput, match=cause):
        Terms(Commodity.ELECTRICITY, tuple(build()))
