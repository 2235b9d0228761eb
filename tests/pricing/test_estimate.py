"""Yearly estimates against the comparison tables that two suppliers printed in November 2025."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from pricing.comparison import HOUSEHOLD_PROFILES, Part, Row, breakdown, typical_customer
from pricing.coverage import charged_twice, first_unpriced
from pricing.estimate import estimate_year
from pricing.outlook import Forward, outlook_on
from pricing.periods import month_of
from pricing.rates import Index, MissingRate, Rate, RateKey, Rates, Status
from pricing.rules import Condition, FixedPrice, IndexedPrice, YearlyFee
from pricing.supply import Commodity
from pricing.terms import Terms
from pricing.yardsticks import REGULATED_SERVICE
from tests.pricing.shipped import shipped_rates, shipped_terms

NOVEMBER = date(2025, 11, 1)
PUN = RateKey("PUN", band="F0")
HOME = typical_customer(Commodity.ELECTRICITY, household=True)
TUTELA = REGULATED_SERVICE[Commodity.ELECTRICITY]
AT_THE_PUN = Terms(Commodity.ELECTRICITY, (IndexedPrice(code="energy", index=Index.PUN),))


@pytest.fixture
def rates():
    return shipped_rates()


def figures(text):
    return [Decimal(each) for each in text.split()]


def november(rates, *, pun="0", tutela="0", disp_bt="1.2311"):
    values = {RateKey("PUN", band=band): pun for band in Index.PUN.bands}
    for name, value in {"PE_mono": tutela, "PD": "0", "PPE": "0"}.items():
        values[RateKey(name, "energy", "maggior_tutela")] = value
    for use in ("resident", "non_resident"):
        values[RateKey("DispBT", "fixed", f"domestic_{use}")] = disp_bt
    return rates.with_indices(NOVEMBER, {key: Decimal(value) for key, value in values.items()}, source="test")


def column(terms, rates):
    return [
        estimate_year(
            terms=terms, supply=supply, yearly_consumption=Decimal(kwh), month=NOVEMBER, rates=rates
        ).before_taxes
        for supply, volumes in HOUSEHOLD_PROFILES[Commodity.ELECTRICITY].items()
        for kwh in volumes
    ]


def within_a_cent(text):
    return pytest.approx(figures(text), abs=Decimal("0.01"))


def test_piu_solidales_printed_table_whose_column_a_has_an_outdated_dispbt(rates):
    a = column(shipped_terms("piu-solidale-luce"), november(rates, pun="0.10456", disp_bt="1.3183"))
    b = column(TUTELA, november(rates, tutela="0.139502"))

    assert a == within_a_cent("536.14 672.49 769.88 867.28 509.90 1113.75 963.63 1488.53")
    assert b == within_a_cent("419.88 548.92 641.10 733.27 399.92 971.38 826.49 1325.27")
    assert [100 * Row(0, *costs).relative_difference for costs in zip(a, b, strict=True)] == within_a_cent(
        "27.69 22.51 20.09 18.28 27.50 14.66 16.59 12.32"
    )


def test_sunlights_printed_table_is_corrected_not_copied(rates):
    a = column(shipped_terms("sunlight-luce"), november(rates, pun="0.102216"))

    assert a == within_a_cent("470.79 599.19 690.91 782.63 451.37 1020.03 875.58 1372.10")
    # It printed 929.39 for a second home, without the fixed ASOS, and a 10% saving on 402.61.
    assert a[5] - Decimal("929.39") == pytest.approx(Decimal("90.64"), abs=Decimal("0.01"))
    assert round(Row(900, a[4], Decimal("402.61")).relative_difference, 2) == Decimal("0.12")


def test_the_breakdown_adds_up_and_shows_asos_apart(rates):
    terms = shipped_terms("sunlight-luce")
    year = outlook_on(NOVEMBER, november(rates, pun="0.102216")).estimate(terms, *HOME)

    shares = {share.part: share for share in breakdown(terms, year)}

    assert round(shares.pop(Part.ASOS).fraction, 2) == Decimal("0.12")  # as printed
    assert (shares[Part.FIXED_FEES].amount, shares[Part.DISCOUNTS].amount) == tuple(figures("100.80 -5.04"))
    assert sum(share.amount for share in shares.values()) == pytest.approx(
        Decimal("690.91"), abs=Decimal("0.03")
    )


class TestOutlook:
    def energy(self, outlook):
        return outlook.estimate(AT_THE_PUN, HOME.supply, 1200).by_code()["energy"]

    def test_the_last_values_stand_in_for_missing_ones_and_keep_their_dates(self, rates):
        outlook = outlook_on(date(2028, 2, 29), rates)

        assert self.energy(outlook) == Decimal("249.05")  # 1,200 × 0.207542
        assert outlook.latest[PUN].period == month_of(date(2026, 9, 1))

    def test_a_later_value_is_never_used_for_an_earlier_day(self, rates):
        with pytest.raises(MissingRate):
            self.energy(outlook_on(date(2023, 4, 1), rates))

    def test_a_real_value_beats_a_newer_example(self, rates):
        example = Rate(PUN, month_of(date(2026, 11, 1)), Decimal(1), status=Status.EXAMPLE)

        assert self.energy(outlook_on(date(2026, 12, 1), Rates([*rates, example]))) == Decimal("249.05")

    def test_each_point_of_a_curve_holds_until_the_next(self, rates):
        curve = [
            Forward("PUN", date(2027, 1, 1), Decimal("0.10"), "desk"),
            Forward("PUN", date(2026, 10, 1), Decimal("0.20"), "desk"),
        ]

        assert self.energy(outlook_on(date(2026, 12, 21), rates, curve)) == 100 * Decimal("0.20") + 110

    def test_a_curve_that_has_run_out_is_ignored(self, rates):
        stale = [Forward("PUN", date(2026, 1, 1), Decimal("0.10"), "desk")]

        assert self.energy(outlook_on(date(2026, 12, 21), rates, stale)) == Decimal("249.05")


class TestCoverage:
    PRICE = FixedPrice(code="energy", price=Decimal("0.1"))

    def terms(self, *changes):
        fee = YearlyFee(code="fee", amount=Decimal(1))
        return Terms(Commodity.ELECTRICITY, (fee, *(replace(self.PRICE, **each) for each in changes)))

    @pytest.mark.parametrize(
        ("changes", "gap"),
        [
            ([], (1, 0)),
            ([{"last_month": 12}, {"first_month": 14}], (13, 0)),
            ([{"up_to_yearly": Decimal(500)}], (1, 500)),
            ([{"only_without": Condition.E_BILL}], (1, 0)),
            ([{"below_kw": Decimal(55)}], (1, 0)),
            ([{"price": Decimal("-0.01")}], (1, 0)),
        ],
    )
    def test_energy_with_no_price_is_found(self, changes, gap):
        assert first_unpriced(self.terms(*changes))[:2] == gap

    def test_steps_that_share_a_month_are_a_double_charge(self):
        terms = self.terms({"last_month": 12}, {"first_month": 12})

        assert charged_twice(terms) == [terms.rules[2]]

    @pytest.mark.parametrize("slug", ["nen-luce", "sunlight-luce", "sunlight-gas", "piu-solidale-luce"])
    def test_the_shipped_offers_are_sound(self, slug):
        terms = shipped_terms(slug)

        assert (first_unpriced(terms), charged_twice(terms)) == (None, [])
