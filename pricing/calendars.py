"""Days on which offices work, and days on which banks settle. Time bands have holidays of their own."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from dateutil.easter import easter

from pricing import bands
from pricing.periods import DAY

_SATURDAY = 5
_SAINT_FRANCIS_FROM = 2026


@dataclass(frozen=True)
class Calendar:
    """Monday to Friday, less a year's holidays."""

    holidays: Callable[[int], frozenset[date]]

    def is_open(self, day: date) -> bool:
        return day.weekday() < _SATURDAY and day not in self.holidays(day.year)

    def on_or_after(self, day: date) -> date:
        while not self.is_open(day):
            day += DAY
        return day

    def add(self, day: date, open_days: int) -> date:
        for _ in range(open_days):
            day = self.on_or_after(day + DAY)
        return day


@lru_cache
def _national_holidays(year: int) -> frozenset[date]:
    return bands.holidays(year) | ({date(year, 10, 4)} if year >= _SAINT_FRANCIS_FROM else set())


@lru_cache
def _target_holidays(year: int) -> frozenset[date]:
    fixed = (date(year, month, day) for month, day in ((1, 1), (5, 1), (12, 25), (12, 26)))
    return frozenset({*fixed, easter(year) - 2 * DAY, easter(year) + DAY})


WORKING_DAYS = Calendar(_national_holidays)
TARGET = Calendar(_target_holidays)
