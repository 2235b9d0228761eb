"""ARERA's time bands. Their holidays are not the working-day calendar's, nor the banks'."""

from collections import Counter
from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from zoneinfo import ZoneInfo

from dateutil.easter import easter

from pricing.periods import DAY, Period

ROME = ZoneInfo("Europe/Rome")

# With Easter Monday, eleven. 4 October is a national holiday from 2026 but is not in ARERA's list.
_FIXED_HOLIDAYS = ((1, 1), (1, 6), (4, 25), (5, 1), (6, 2), (8, 15), (11, 1), (12, 8), (12, 25), (12, 26))
_SATURDAY, _SUNDAY = 5, 6


class Band(StrEnum):
    F0 = "F0"  # all hours
    F1 = "F1"
    F2 = "F2"
    F3 = "F3"
    F23 = "F23"


METERED_BANDS = (Band.F1, Band.F2, Band.F3)


class F23Rule(StrEnum):
    HOURS = "hours"
    WEIGHTS = "weights"


@lru_cache
def holidays(year: int) -> frozenset[date]:
    return frozenset({easter(year) + DAY, *(date(year, month, day) for month, day in _FIXED_HOLIDAYS)})


def band_at(instant: datetime) -> Band:
    local = instant.astimezone(ROME)
    day, hour = local.date(), local.hour
    if day.weekday() == _SUNDAY or day in holidays(day.year) or not 7 <= hour < 23:
        return Band.F3
    return Band.F1 if day.weekday() != _SATURDAY and 8 <= hour < 19 else Band.F2


@lru_cache(maxsize=2048)
def bands_of_day(day: date) -> tuple[Band, ...]:
    """The band of each elapsed hour: 24 of them, or 23 or 25 when the clocks change."""
    start, end = (datetime.combine(each, time(), ROME).astimezone(UTC) for each in (day, day + DAY))
    hour = timedelta(hours=1)
    return tuple(band_at(start + hour * elapsed) for elapsed in range((end - start) // hour))


def hours_by_band(period: Period) -> Mapping[Band, int]:
    return Counter(band for day in period.each_day() for band in bands_of_day(day))


def f2_weight(rule: F23Rule, month: Period) -> Decimal:
    """F2's share of the F23 price: that of its hours in the month, or the customary 46%."""
    if rule is F23Rule.WEIGHTS:
        return Decimal("0.46")
    hours = hours_by_band(month)
    return Decimal(hours[Band.F2]) / (hours[Band.F2] + hours[Band.F3])
