from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from pricing.bands import METERED_BANDS, ROME, Band, band_at, bands_of_day, holidays, hours_by_band
from pricing.money import cents
from pricing.periods import Period, month_of, supply_months, supply_year
from pricing.rates import Lookup, RateKey
from tests.pricing.shipped import shipped_rates

days = st.dates(date(2020, 1, 1), date(2040, 12, 31))


@pytest.mark.parametrize(
    ("value", "rounded"),
    [("1059.045", "1059.05"), ("-1059.045", "-1059.05"), ("0.125", "0.13"), ("-0.004", "0.00")],
)
def test_cents_round_half_up(value, rounded):
    assert str(cents(Decimal(value))) == rounded


@pytest.mark.parametrize(
    ("local", "band"),
    [
        ("2026-03-02 06:59", "F3"),
        ("2026-03-02 07:00", "F2"),
        ("2026-03-02 08:00", "F1"),
        ("2026-03-02 18:59", "F1"),
        ("2026-03-02 19:00", "F2"),
        ("2026-03-02 23:00", "F3"),
        ("2026-03-07 12:00", "F2"),  # Saturday
        ("2026-03-08 12:00", "F3"),  # Sunday
        ("2026-04-06 12:00", "F3"),  # Easter Monday
        ("2026-04-25 12:00", "F3"),  # a holiday on a Saturday
        ("2027-10-04 12:00", "F1"),  # a national holiday that is not ARERA's
    ],
)
def test_band_of_an_hour(local, band):
    assert band_at(datetime.fromisoformat(local).replace(tzinfo=ROME)) == band


def test_there_are_eleven_holidays():
    assert len(holidays(2026)) == 11


def test_the_days_on_which_the_clocks_change():
    assert [len(bands_of_day(day)) for day in (date(2026, 3, 29), date(2026, 10, 25))] == [23, 25]


@given(days)
def test_a_months_bands_add_up_to_its_hours(day):
    month = month_of(day)
    hours = hours_by_band(month)

    assert sum(hours[band] for band in METERED_BANDS) == 24 * month.days + {3: -1, 10: 1}.get(day.month, 0)


@pytest.mark.parametrize(("month", "f0"), [(date(2026, 4, 1), "0.11947"), (date(2026, 3, 1), "0.14340")])
def test_bands_weighted_by_their_hours_give_the_f0_of_nens_sheet(month, f0):
    hours = hours_by_band(month_of(month))
    values = {
        band: shipped_rates().answer(Lookup(RateKey("PUN", band=band), month))[0].value for band in hours
    }

    assert round(sum(values[band] * hours[band] for band in hours) / sum(hours.values()), 5) == Decimal(f0)


def test_sunlights_twelve_month_peak_comes_out_of_the_index():
    year = Period(date(2024, 11, 1), date(2025, 11, 1))
    history = shipped_rates().history(RateKey("PUN", band=Band.F0))

    peak = max((rate for rate in history if rate.period.overlap(year)), key=lambda rate: rate.value)

    assert (peak.period.month, round(peak.value, 5)) == (date(2025, 2, 1), Decimal("0.15036"))


@given(days)
@example(date(2025, 1, 31))
@example(date(2024, 2, 29))
def test_supply_months_neither_overlap_nor_leave_gaps_nor_drift(start):
    months = [supply_months(start, n, n) for n in range(1, 50)]

    assert months[0].start == start
    assert all(earlier.end == later.start for earlier, later in pairwise(months))
    assert all(each.start.day == min(start.day, month_of(each.start).days) for each in months)


@given(days, st.integers(0, 2000))
@example(date(2024, 2, 29), 365)
def test_each_day_is_in_one_supply_year(start, elapsed):
    day = date.fromordinal(start.toordinal() + elapsed)
    year = supply_year(start, day)

    assert year.covers(day)
    assert year.days in (365, 366)
    assert supply_year(start, year.end).start == year.end


@given(days, st.integers(1, 800))
@example(date(2025, 1, 31), 60)
@example(date(2024, 2, 29), 366)
def test_a_period_splits_into_months_without_overlap_or_gap(start, length):
    period = Period(start, date.fromordinal(start.toordinal() + length))
    parts = list(period.by_month())

    assert (parts[0].start, parts[-1].end) == period
    assert all(earlier.end == later.start and later.start.day == 1 for earlier, later in pairwise(parts))
    assert all(part.start.month == part.last_day.month for part in parts)
