"""Everything to enter for a month of indices, a quarter of components or a year of taxes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256
from typing import NamedTuple

from pricing.periods import Period, add_months
from pricing.rates import Index, RateKey
from pricing.supply import Commodity
from tariffs.models import Component, DatedValue, IndexValue, SourcedValue, Tax

PUBLISHERS = {Index.PUN.value: "GME", Index.PSV.value: "ICIS Heren", Index.GO.value: "GME"}
_SET_MONTHLY = {"CDISPD", "capacita"}
_NOT_SHIPPED = ("capacita_fuori_picco", "capacita_picco")


class Slot(NamedTuple):
    blank: SourcedValue  # says which value, for which days; it is never saved as it is
    stored: SourcedValue | None
    previous: SourcedValue | None

    @property
    def id(self) -> str:
        return sha256(f"{self.blank.key} {_low(self.blank)} {self.blank.period}".encode()).hexdigest()[:12]


def period_around(day: date, months: int) -> Period:
    """The month, the quarter or the year that holds a day."""
    start = date(day.year, day.month - (day.month - 1) % months, 1)
    return Period(start, add_months(start, months))


def index_slots(month: date) -> list[Slot]:
    rows = {
        (row.key, row.month): row
        for row in IndexValue.objects.filter(month__range=(add_months(month, -1), month))
    }
    blanks = [
        IndexValue(index=index.value, band=str(band), month=month, source=PUBLISHERS[index])
        for index in Index
        for band in index.bands
    ]
    return [
        Slot(each, rows.get((each.key, month)), rows.get((each.key, add_months(month, -1))))
        for each in blanks
    ]


def component_slots(quarter: Period, commodity: str) -> list[Slot]:
    slots = _dated_slots(list(Component.objects.filter(commodity=commodity)), quarter)
    if commodity == Commodity.ELECTRICITY:
        listed = {each.blank.key.name for each in slots}
        days = _dates(quarter)
        slots += [
            Slot(
                Component(commodity=commodity, name=name, basis="energy", source="Terna", **days), None, None
            )
            for name in _NOT_SHIPPED
            if name not in listed
        ]
    return slots


def tax_slots(year: Period) -> list[Slot]:
    return _dated_slots(list(Tax.objects.all()), year)


def _dated_slots(rows: Sequence[DatedValue], period: Period) -> list[Slot]:
    by_key: dict[RateKey, list[DatedValue]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.first_date):
        by_key[row.key].append(row)
    slots = [slot for series in by_key.values() for slot in _slots_of(series, period)]
    return sorted(
        slots,
        key=lambda slot: (slot.blank.key.name.lower(), slot.blank.key, _low(slot.blank), slot.blank.period),
    )


def _low(row: SourcedValue) -> int:
    return int(row.low) if isinstance(row, DatedValue) else 0


def _slots_of(series: Sequence[DatedValue], period: Period) -> Iterator[Slot]:
    """What is stored for the period, and gaps in the shape of the nearest values."""

    def slot(like: DatedValue, days: Period, stored: DatedValue | None) -> Slot:
        earlier = [each for each in series if each.low == like.low and each.first_date < days.start]
        return Slot(like.altered_copy(note="", **_dates(days)), stored, earlier[-1] if earlier else None)

    inside = [(row, days) for row in series if (days := row.period.overlap(period))]
    yield from (slot(row, days, row) for row, days in inside)

    before = [row for row in series if row.first_date < period.start]
    nearest = [row for row, _days in inside] + before[::-1] + list(series)
    patterns: list[DatedValue] = []
    for row in nearest:
        if not any(_brackets_meet(row, each) for each in patterns):
            patterns.append(row)
    for pattern in patterns:
        for gap in _gaps(period, [days for row, days in inside if _brackets_meet(row, pattern)]):
            monthly = pattern.name in _SET_MONTHLY
            yield from (slot(pattern, days, None) for days in (gap.by_month() if monthly else [gap]))


def _brackets_meet(one: DatedValue, other: DatedValue) -> bool:
    return (other.high is None or one.low < other.high) and (one.high is None or other.low < one.high)


def _gaps(period: Period, taken: Sequence[Period]) -> Iterator[Period]:
    start = period.start
    for each in (*sorted(taken), Period(period.end, date.max)):
        if start < each.start:
            yield Period(start, each.start)
        start = max(start, each.end)


def _dates(period: Period) -> dict[str, date]:
    return {"first_date": period.start, "last_date": period.last_day}
