"""Dates and months as Italians and their spreadsheets write them. The day comes before the month."""

import re
from datetime import date, timedelta
from functools import lru_cache

from intake.errors import BadValue, gettext_noop

YEARS = range(1900, 2200)
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIALS = range(32874, 73051)  # 1990 to 2099: anything else is more likely a stray number
_MONTH_NAMES = (
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "january february march april may june july august september october november december",
)
_MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
}

_GAP = r"[-/. ]+"
_YEAR = r"(?P<year>\d{4}|\d{2})"
_TIME = re.compile(r"[ t]+\d{1,2}[:.]\d{2}([:.]\d{2}(\.\d+)?)?( ?[ap]m| ?[+-]\d{2}:?\d{2}|z)?$")
_DATE_SPELLINGS = [
    re.compile(rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d{{1,2}}){_GAP}(?P<day>\d{{1,2}})"),
    re.compile(rf"(?P<day>\d{{1,2}})[°º]?{_GAP}(?P<month>\d{{1,2}}|[a-z]+){_GAP}{_YEAR}"),
    re.compile(r"(?P<year>\d{4})(?P<month>\d{2})(?P<day>\d{2})([.,]0+)?"),
    re.compile(r"(?P<month>[a-z]+)\.? (?P<day>\d{1,2}),? (?P<year>\d{4})"),
]
_MONTH_SPELLINGS = [
    re.compile(r"(?P<year>\d{4})[-/. ](?P<month>\d{1,2}|[a-z]+)"),
    re.compile(r"(?P<year>\d{4})(?P<month>\d{2})([.,]0+)?"),
    re.compile(r"(?P<month>\d{1,2})[-/. ](?P<year>\d{4})"),
    re.compile(rf"(?P<month>[a-z]+)[-/. ']*{_YEAR}"),
]


@lru_cache(maxsize=4096)
def parse_date(typed: str) -> date:
    text = _TIME.sub("", typed.strip().lower())
    if re.fullmatch(r"\d{5}([.,]\d+)?", text) and int(text[:5]) in _EXCEL_SERIALS:
        return _EXCEL_EPOCH + timedelta(days=int(text[:5]))
    if day := _first_match(text, _DATE_SPELLINGS):
        return day
    raise BadValue(gettext_noop("“%(value)s” is not a date: write it as 31/12/2025"), value=typed)


def parse_month(typed: str) -> date:
    """The first day of the month.

    A whole date counts only on a month's first or last day: an English spreadsheet turns
    `nov-25` into 25 November of the current year, which may be the wrong year.
    """
    if month := _first_match(typed.strip().lower(), _MONTH_SPELLINGS):
        return month
    refusal = BadValue(gettext_noop("“%(value)s” is not a month: write it as 2025-11"), value=typed)
    try:
        day = parse_date(typed)
    except BadValue:
        raise refusal from None
    if 1 not in (day.day, (day + timedelta(days=1)).day):
        raise refusal
    return day.replace(day=1)


def months_after(month: date, count: int = 1) -> date:
    years, month_index = divmod(month.month - 1 + count, 12)
    return date(month.year + years, month_index + 1, 1)


def days_of(month: date) -> list[date]:
    return [month + timedelta(days=offset) for offset in range((months_after(month) - month).days)]


def _first_match(text: str, spellings: list[re.Pattern[str]]) -> date | None:
    match = next(filter(None, (spelling.fullmatch(text) for spelling in spellings)), None)
    if match is None:
        return None
    parts = match.groupdict()
    year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
    try:
        day = date(year, _MONTHS.get(parts["month"]) or int(parts["month"]), int(parts.get("day", 1)))
    except ValueError:
        return None
    return day if year in YEARS else None
