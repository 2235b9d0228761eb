from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing.attribution import Factor, RatedMonth, attribute
from pricing.month import SupplyMonth, price_month
from pricing.periods import Period, add_months, month_of
from pricing.rates import Lookup, Rates
from pricing.rules import Condition
from pricing.supply import ElectricitySupply, GasArea, GasSupply, Meter
from pricing.terms import AppliedTerms
from tests.pricing.shipped import HOME, shipped_rates, shipped_terms, used

JANUARY, FEBRUARY, JULY = date(2026, 1, 1), date(2026, 2, 1), date(2026, 7, 1)
STOVE = GasSupply(area=GasArea.NORD_ORIENTALE, territory="Lombardia")
SINGLE_RATE = ElectricitySupply(power_kw=Decimal(3), meter=Meter.SINGLE)
JULYS_RATES = [
    rate
    for key in {rate.key for rate in shipped_rates()}
    for rate in shipped_rates().answer(Lookup(key, JULY))
] + [rate for rate in shipped_rates() if rate.key.name == "GO"]


def rated(when, consumption=None, *, offer="sunlight-luce", since=date(2025, 7, 1), raised=(), **more):
    """A month on July's rates, some raised by name, which keeps only those that it read, as a bill does."""
    period = when if isinstance(when, Period) else month_of(when)
    rates = Rates(
        rate._replace(
            period=month_of(period.start), value=rate.value + Decimal(dict(raised).get(rate.key.name, 0))
        )
        for rate in JULYS_RATES
    )
    month = SupplyMonth(
        period=period,
        terms=(AppliedTerms(shipped_terms(offer), period, min(since, period.start)),),
        consumption=consumption or used(40, 30, 30),
        **{"supply": STOVE if offer == "sunlight-gas" else HOME} | more,
    )
    return RatedMonth(
        month, Rates(rate for each in price_month(month, rates).lookups for rate in rates.answer(each))
    )


def total(*months):
    return sum(price_month(*each).totals.total for each in months)


def effects(before, after):
    return {factor: amount for factor, amount in attribute(before, after).items() if amount}


@pytest.mark.parametrize(
    ("change", "factor", "euros"),
    [
        # 100 kWh, 10% losses, 10% VAT.
        ({"raised": {"PUN": "0.05"}}, Factor.MARKET, "6.05"),
        ({"raised": {"ASOS": "0.02"}}, Factor.REGULATED, "2.20"),
        ({"raised": {"dispacciamento": "0.01"}}, Factor.REGULATED, "1.21"),
        # Month 13: the fee rises by 0.0232 €/kWh, GO starts at 0.0012, and 5% more of 8.40 € comes off.
        ({"since": date(2025, 2, 1)}, Factor.TERMS, "2.22"),
        ({"raised": {"iva_electricity": "0.12"}}, Factor.TAXES, None),
        ({"consumption": used(80, 90, 130)}, Factor.CONSUMPTION, None),
        ({"consumption": used(0, 0, 100)}, Factor.CONSUMPTION, None),
        ({"offer": "piu-solidale-luce"}, Factor.TERMS, None),
        ({"supply": ElectricitySupply(power_kw=Decimal(6))}, Factor.TERMS, None),
        ({"supply": SINGLE_RATE, "consumption": used(100)}, Factor.TERMS, None),
    ],
)
def test_one_change_goes_to_its_own_factor_alone(change, factor, euros):
    before, after = rated(JANUARY), rated(FEBRUARY, **change)

    found = effects([before], [after])

    assert list(found) == [factor]
    assert abs(found[factor] - (Decimal(euros) if euros else total(after) - total(before))) <= Decimal("0.03")


def test_a_shorter_month_alone_changes_nothing():
    assert effects([rated(JANUARY)], [rated(FEBRUARY)]) == {}


def test_a_higher_excise_rate_is_taxes():
    much = used(200, 200, 200)  # far above the exemption

    found = effects([rated(JANUARY, much)], [rated(FEBRUARY, much, raised={"accisa_electricity": "0.01"})])

    assert found == {Factor.TAXES: Decimal("6.60")}


def test_the_same_gas_in_a_higher_bracket_is_not_blamed_on_consumption():
    before, after = (
        rated(month, used(100, used_in_calendar_year=so_far), offer="sunlight-gas")
        for month, so_far in ((JANUARY, 0), (FEBRUARY, 500))
    )

    assert list(effects([before], [after])) == [Factor.BRACKETS]


def test_a_whole_month_after_a_part_month_adds_days():
    first_days = Period(date(2026, 1, 17), FEBRUARY)
    little = used(20, 20, 20)  # exempt from excise in both

    found = effects(
        [rated(first_days, little, since=first_days.start)], [rated(FEBRUARY, little, since=JULY)]
    )

    assert list(found) == [Factor.DAYS]
    assert found[Factor.DAYS] > 0


def test_a_second_month_is_days_for_its_fixed_charges_and_consumption_for_the_rest():
    extra = rated(FEBRUARY)
    fixed = sum(line.amount for line in price_month(*extra).lines if line.quota != "consumption")

    found = effects([rated(JANUARY)], [extra, rated(date(2026, 3, 1))])

    assert set(found) == {Factor.DAYS, Factor.CONSUMPTION}
    assert found[Factor.DAYS] == fixed * Decimal("1.1")


def test_several_changes_keep_their_own_shares():
    after = rated(FEBRUARY, used(60, 30, 30), raised={"PUN": "0.05", "ASOS": "0.02"})

    found = effects([rated(JANUARY)], [after])

    assert set(found) == {Factor.CONSUMPTION, Factor.MARKET, Factor.REGULATED}
    assert abs(found[Factor.MARKET] - Decimal("7.26")) <= Decimal("0.03")  # on the new 120 kWh
    assert abs(found[Factor.REGULATED] - Decimal("2.64")) <= Decimal("0.01")


@st.composite
def bills(draw, offers):
    first = date(2026, draw(st.integers(1, 10)), draw(st.sampled_from([1, 1, 17, 28])))
    end = add_months(first.replace(day=draw(st.sampled_from([1, 1, 9]))), draw(st.integers(1, 2)))
    offer, is_single = draw(st.sampled_from(offers)), draw(st.booleans())
    options = {
        "offer": offer,
        "since": add_months(date(2026, 1, draw(st.sampled_from([1, 17, 31]))), -draw(st.integers(-12, 26))),
        "raised": {name: draw(st.sampled_from(["0", "0.013"])) for name in ("PUN", "PSV", "UC3", "iva_gas")},
        "conditions": frozenset(draw(st.sets(st.just(Condition.E_BILL)))),
    }
    if is_single and offer != "sunlight-gas":
        options["supply"] = SINGLE_RATE
    size = 1 if is_single or offer == "sunlight-gas" else 3
    quantities = st.lists(st.integers(0, 400), min_size=size, max_size=size)
    so_far = draw(st.sampled_from([0, 400, 19900]))
    return [
        rated(
            days, used(*draw(quantities), used_in_calendar_year=so_far, used_in_supply_year=so_far), **options
        )
        for days in Period(first, end).by_month()
    ]


@settings(max_examples=30)
@given(
    st.data(),
    st.sampled_from(
        [["sunlight-gas"], *[["sunlight-luce", "piu-solidale-luce", "sonnen-energia", "nen-luce"]] * 2]
    ),
)
def test_the_parts_add_up_to_the_difference(data, offers):
    before, after = data.draw(bills(offers)), data.draw(bills(offers))
    vat_roundings = Decimal("0.01") * len(before + after)

    assert abs(sum(attribute(before, after).values()) - (total(*after) - total(*before))) <= vat_roundings
