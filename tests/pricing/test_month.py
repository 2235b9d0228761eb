from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP
from decimal import Decimal as D  # noqa: N817

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pricing.errors import InvalidInput
from pricing.extras import Bonus, Canone
from pricing.lines import Group, Totals, difference
from pricing.periods import Period, month_of
from pricing.rates import MissingRate, Rates
from pricing.rules import FixedPrice, YearlyFee
from pricing.supply import (
    AREA_OF_TERRITORY,
    ElectricitySupply,
    GasArea,
    GasMeterClass,
    GasSupply,
    TaxClass,
    Use,
)
from tests.pricing.shipped import HOME, figures, price, shipped_rates, used

JULY, SEPTEMBER, OCTOBER = date(2026, 7, 1), date(2026, 9, 1), date(2026, 10, 1)
MILAN = GasSupply(area=GasArea.NORD_ORIENTALE, territory="Lombardia")


def total_of(priced, **wanted):
    return sum(line.amount for line in priced.lines if all(getattr(line, k) == v for k, v in wanted.items()))


def test_a_real_bill_of_september_2026():
    # Its supplier charged 120.55 for the 447 kWh and 13.00 a month; the rest is regulated.
    terms = [FixedPrice(code="energy", price=D("0.269687")), YearlyFee(code="fee", amount=D(156))]
    bonus = Bonus(month_of(SEPTEMBER), household_size=5)

    priced = price(terms, SEPTEMBER, used(447), bonuses=(bonus,), canone=Canone())

    totals = priced.totals
    consumption = total_of(priced, quota="consumption") - totals.by_group[Group.EXCISE]
    assert (consumption, total_of(priced, code="energy")) == (D("141.95"), D("120.55"))
    assert total_of(priced, quota="fixed") - totals.by_group[Group.BONUS] == D("14.92")
    assert total_of(priced, quota="power") == D("5.93")
    assert (totals.by_group[Group.BONUS], totals.by_group[Group.EXCISE]) == (D("-16.80"), D("10.15"))
    assert totals.vat_entries == ((D("0.10"), D("156.15"), D("15.62")),)
    assert (totals.total, totals.by_group[Group.CANONE]) == (D("171.77"), 9)


@pytest.mark.parametrize(
    ("kwh", "up_to_1_5_kw", "up_to_3_kw"),
    [
        (150, "0", "0"),
        (200, "2.27", "1.14"),
        (220, "3.18", "1.59"),
        (250, "4.54", "2.95"),
        (370, "8.40", "8.40"),
    ],
)
def test_the_residents_exemption_and_its_claw_back(kwh, up_to_1_5_kw, up_to_3_kw):
    def excise(power):
        return total_of(price([], JULY, used(kwh), supply=replace(HOME, power_kw=D(power))), group="excise")

    assert (excise("1.5"), excise("3")) == (D(up_to_1_5_kw), D(up_to_3_kw))


@pytest.mark.parametrize(
    ("changes", "excise", "vat"),
    [
        ({"power_kw": D("3.5")}, "2.27", "0.10"),
        ({"use": Use.NON_RESIDENT}, "2.27", "0.10"),
        ({"use": Use.BUSINESS}, "1.25", "0.22"),
        ({"use": Use.BUSINESS, "vat_class": TaxClass.REDUCED}, "1.25", "0.10"),
    ],
)
def test_others_pay_excise_on_every_kwh(changes, excise, vat):
    priced = price([], JULY, used(100), supply=replace(HOME, **changes))

    assert figures(priced, "accisa_electricity", "amount", "vat_rate") == [(D(excise), D(vat))]


def test_a_part_month_goes_by_the_day_and_scales_the_exemption():
    priced = price([], Period(date(2026, 9, 16), OCTOBER), used(100))

    assert figures(priced, "sigma1", "quantity", "unit", "amount") == [
        (15, "day", D("0.95"))
    ]  # 23.04 × 15/365
    assert figures(priced, "accisa_electricity", "quantity") == [(25,)]


@pytest.mark.parametrize(
    ("power", "tariff_class"),
    [("1.5", "BTA1"), ("3", "BTA2"), ("3.5", "BTA3"), ("10", "BTA4"), ("15", "BTA5"), ("16", "BTA6")],
)
def test_business_tariff_classes(power, tariff_class):
    assert ElectricitySupply(use=Use.BUSINESS, power_kw=D(power)).tariff_class == tariff_class


def test_gas_crossing_480_smc_in_milan():
    priced = price([], OCTOBER, used(200, used_in_calendar_year=400), supply=MILAN)

    assert figures(priced, "accisa_gas", "quantity", "amount", "vat_rate") == [
        (80, 14, D("0.10")),
        (120, D("20.40"), D("0.22")),
    ]
    assert figures(priced, "tau1", "amount", "vat_rate") == [(D("5.80"), D("0.22"))]


def test_a_whole_year_of_gas_excise():
    assert total_of(price([], OCTOBER, used(1400), supply=MILAN), group="excise") == D("224.68")


def test_brackets_that_stop_at_200_000_smc_hold_only_the_supplies_that_go_beyond():
    open_data = Rates(rate for rate in shipped_rates() if rate.low < 200_000)

    assert (
        price([], OCTOBER, used(200), supply=MILAN, rates=open_data).lines
        == price([], OCTOBER, used(200), supply=MILAN).lines
    )
    with pytest.raises(MissingRate, match="tau3"):
        price([], OCTOBER, used(200, used_in_calendar_year=199_900), supply=MILAN, rates=open_data)


def test_a_larger_gas_meter_pays_a_larger_fixed_charge():
    priced = price([], OCTOBER, used(0), supply=replace(MILAN, meter_class=GasMeterClass.G10_TO_G40))

    assert figures(priced, "tau1", "amount") == [(D("40.64"),)]  # 487.71 / 12


def test_southern_lazio_has_its_own_excise_and_surcharge():
    latina = GasSupply(area=GasArea.CENTRO_SUD_OCCIDENTALE, territory="Lazio", mezzogiorno=True)

    excise = [
        line.unit_price
        for line in price([], OCTOBER, used(100), supply=latina).lines
        if line.group == "excise"
    ]

    assert excise == [D("0.038"), D("0.019")]


def test_a_gas_business_pays_gs_and_may_still_owe_the_domestic_excise():
    shop = replace(MILAN, use=Use.BUSINESS)
    studio = replace(shop, excise_class=TaxClass.DOMESTIC)

    assert figures(price([], OCTOBER, used(100), supply=shop), "GS", "amount", "vat_rate") == [
        (D("0.39"), D("0.22"))
    ]
    assert total_of(price([], OCTOBER, used(100), supply=shop), group="excise") == D("1.25")
    assert total_of(price([], OCTOBER, used(100), supply=studio), group="excise") == D("4.40")


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: price("sunlight-gas", JULY, used(1)), "the offer is for gas"),
        (lambda: price("sunlight-luce", JULY, used(1)), "no F1, F2 and F3"),
        (lambda: price([], Period(JULY, SEPTEMBER), used(1)), "inside one calendar month"),
        (lambda: price([], JULY, used(2_000_000)), "other excise rules apply"),
        (lambda: used(-1), "cannot be negative"),
    ],
)
def test_what_cannot_be_priced_says_why(attempt, cause):
    with pytest.raises(InvalidInput, match=cause):
        attempt()


volumes = st.decimals(0, 3000, places=3)
electricity = st.builds(
    ElectricitySupply,
    use=st.sampled_from(Use),
    power_kw=st.sampled_from(["1.5", "3", "4.5", "10", "30"]).map(D),
)
gas = st.builds(
    lambda territory, **more: GasSupply(area=AREA_OF_TERRITORY[territory], territory=territory, **more),
    territory=st.sampled_from(sorted(AREA_OF_TERRITORY)),
    use=st.sampled_from(Use),
    mezzogiorno=st.booleans(),
    meter_class=st.sampled_from(GasMeterClass),
)


@st.composite
def priced_months(draw):
    slug = draw(
        st.sampled_from(["sunlight-luce", "sunlight-gas", "piu-solidale-luce", "sonnen-energia", "nen-luce"])
    )
    first, last = sorted(draw(st.tuples(*[st.sampled_from([1, 1, 9, 17, 31, 31])] * 2)))
    period = Period.through(JULY.replace(day=first), JULY.replace(day=last))
    before = draw(st.decimals(0, 21000, places=3))
    counters = {"used_in_supply_year": before, "used_in_calendar_year": before / 10}
    consumption = used(*draw(st.tuples(*[volumes] * (1 if slug == "sunlight-gas" else 3))), **counters)
    since = draw(
        st.one_of(st.dates(date(2022, 1, 1), period.start), st.dates(date(2025, 7, 1), date(2025, 7, 31)))
    )
    supply = draw(gas if slug == "sunlight-gas" else electricity)
    return consumption, price(slug, period, consumption, supply=supply, since=since)


@given(priced_months())
def test_quantity_times_price_gives_each_amount(month):
    for line in month[1].lines:
        assert line.amount == (line.quantity * line.unit_price).quantize(D("0.01"), ROUND_HALF_UP)
        assert line.quantity > 0
        assert line.unit_price == round(line.unit_price, 6)


@given(priced_months())
def test_lines_add_up_to_the_totals(month):
    lines, totals = month[1].lines, month[1].totals
    bases = defaultdict(D)
    for line in lines:
        bases[line.vat_rate] += line.amount
    vat = sum((rate * base).quantize(D("0.01"), ROUND_HALF_UP) for rate, base in bases.items())

    assert (
        totals.total == sum(line.amount for line in lines) + vat == sum(totals.by_group.values()) + totals.vat
    )


@given(priced_months())
def test_every_unit_consumed_is_sold_exactly_once(month):
    consumption, priced = month

    sold = sum(line.quantity for line in priced.lines if line.code in ("energy", "energy_beyond", "gas"))

    assert sold == consumption.total


@given(priced_months(), priced_months())
def test_a_difference_turns_what_was_billed_into_what_is_owed(first, second):
    billed, owed = first[1].lines, second[1].lines

    so_far = billed + difference(owed, billed)

    assert Totals.of(so_far).before_vat == Totals.of(owed).before_vat
    assert difference(owed, so_far) == []
