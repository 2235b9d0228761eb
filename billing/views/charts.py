"""Consumption and the cuscinetto, as the bars and series that `{% bar_chart %}` takes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.insights.consumption import DayUse, MonthUse
from billing.insights.cuscinetto import Movement
from foundation.charts import Bar
from foundation.formatting import short_month
from metering.queries import Hour
from pricing.bands import METERED_BANDS

_BANDS = [str(band) for band in METERED_BANDS]


class Chart(NamedTuple):
    bars: list[Bar]
    series: list[str]


def by_month(months: Sequence[MonthUse]) -> Chart:
    """By band only if every month has them."""
    has_bands = all(each.bands for each in months)
    bars = [
        Bar(
            short_month(each.month) + ("" if each.is_complete else "*"),
            each.bands if has_bands and each.bands else [each.total],
            each.is_estimated,
        )
        for each in months
    ]
    return Chart(bars, _BANDS if has_bands else [_("Consumption")])


def by_day(days: Sequence[DayUse]) -> Chart:
    return Chart([Bar(f"{each.day:%d/%m}", each.bands, each.is_estimated) for each in days], _BANDS)


def by_hour(hours: Sequence[Hour], is_estimated: bool) -> Chart:
    bars = [
        Bar(f"{start_at:%H:%M}", [kwh if each is band else None for each in METERED_BANDS], is_estimated)
        for start_at, band, kwh in hours
    ]
    return Chart(bars, _BANDS)


def by_clock_hour(hours: Sequence[tuple[int, Decimal]]) -> Chart:
    return Chart([Bar(f"{hour:02d}:00", [kwh]) for hour, kwh in hours], [_("Consumption")])


def balances(movements: Sequence[Movement]) -> Chart:
    bars = [
        Bar(short_month(bill.period.last_day), [statement.balance]) for bill, statement in movements[-24:]
    ]
    return Chart(bars, ["Cuscinetto"])
