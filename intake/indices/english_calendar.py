"""Working days in England, which decide when the PSV is assessed."""

from datetime import date, timedelta
from functools import cache

from dateutil.easter import easter
from dateutil.relativedelta import MO, relativedelta

ONE_DAY = timedelta(days=1)

# Changes by royal proclamation since 2020. A new one has to be added here.
_MOVED = {date(2020, 5, 4): date(2020, 5, 8), date(2022, 5, 30): date(2022, 6, 2)}
_ADDED = {date(2022, 6, 3), date(2022, 9, 19), date(2023, 5, 8)}


def is_working_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _bank_holidays(day.year) and day not in _ADDED


def previous_working_day(day: date) -> date:
    day -= ONE_DAY
    while not is_working_day(day):
        day -= ONE_DAY
    return day


@cache
def _bank_holidays(year: int) -> frozenset[date]:
    holidays = {
        easter(year) - 2 * ONE_DAY,
        easter(year) + ONE_DAY,
        date(year, 5, 1) + relativedelta(weekday=MO),
        date(year, 5, 31) + relativedelta(weekday=MO(-1)),
        date(year, 8, 31) + relativedelta(weekday=MO(-1)),
    }
    for day in (date(year, 1, 1), date(year, 12, 25), date(year, 12, 26)):
        while day.weekday() >= 5 or day in holidays:
            day += ONE_DAY
        holidays.add(day)
    return frozenset(_MOVED.get(day, day) for day in holidays)
