"""Runs of days. A period holds its start and excludes its end; a month is named by its first day."""

import calendar
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

DAY = timedelta(days=1)


class Period(NamedTuple):
    start: date
    end: date

    @classmethod
    def through(cls, first_day: date, last_day: date | None) -> "Period":
        """From dates as people write them: the last day is included, and none means for ever."""
        return cls(first_day, last_day + DAY if last_day else date.max)

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def last_day(self) -> date:
        return self.end - DAY

    @property
    def month(self) -> date:
        return self.start.replace(day=1)

    def covers(self, day: date) -> bool:
        return self.start <= day < self.end

    def overlap(self, other: "Period") -> "Period | None":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Period(start, end) if start < end else None

    def each_day(self) -> Iterator[date]:
        return (self.start + timedelta(days=offset) for offset in range(self.days))

    def by_month(self) -> Iterator["Period"]:
        start = self.start
        while start < self.end:
            end = min(month_of(start).end, self.end)
            yield Period(start, end)
            start = end

    def __str__(self) -> str:
        return f"{self.start:%Y-%m}" if self == month_of(self.start) else f"{self.start} to {self.last_day}"


def add_months(day: date, months: int) -> date:
    """The same day of another month, or that month's last. Count from the original day to avoid drift."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if day.day <= 28:
        return date(year, month + 1, day.day)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def months_between(first: date, second: date) -> int:
    """Between their calendar months, whatever the days."""
    return (second.year - first.year) * 12 + second.month - first.month


@lru_cache(maxsize=4096)
def month_of(day: date) -> Period:
    first = day.replace(day=1)
    return Period(first, add_months(first, 1))


def supply_months(counted_from: date, first: int, last: int | None) -> Period:
    """Supply months `first` to `last`, where month 1 starts on `counted_from`."""
    return Period(add_months(counted_from, first - 1), add_months(counted_from, last) if last else date.max)


def supply_year(counted_from: date, day: date) -> Period:
    """The year, from one anniversary of `counted_from` to the next, that holds `day`."""
    years = day.year - counted_from.year
    if add_months(counted_from, 12 * years) > day:
        years -= 1
    return Period(add_months(counted_from, 12 * years), add_months(counted_from, 12 * years + 12))


def parse_month(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01")
    except ValueError:
        raise ValueError(f"{text!r} is not a month; write it as YYYY-MM") from None
