"""From intervals between readings, and days of curves, to months. No database here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from metering.meter_data import TRUST, Registers, Statement
from metering.models import ReadingKind
from metering.registers import Interval
from pricing.consumption import ByBand
from pricing.money import ZERO, volume, volume_up_to
from pricing.periods import DAY, Period
from pricing.profiles import split_like


class Stretch(NamedTuple):
    """Consumption spread evenly over some days: one quantity, or F1, F2 and F3."""

    period: Period
    kind: str
    quantities: tuple[Decimal, ...]

    def part(self, period: Period) -> "Stretch":
        """The parts of a stretch add up to it exactly, however it is cut."""
        if period == self.period:
            return self
        start, end = ((edge - self.period.start).days for edge in period)
        days = self.period.days
        shares = (volume_up_to(each, end, days) - volume_up_to(each, start, days) for each in self.quantities)
        return Stretch(period, self.kind, tuple(shares))


class Month(NamedTuple):
    covered_days: int
    kind: str
    total: Decimal
    bands: ByBand | None
    readings: list[dict[str, Any]]


def add_bands(*many: Sequence[Decimal]) -> ByBand:
    f1, f2, f3 = (sum((each[band] for each in many), ZERO) for band in range(3))
    return f1, f2, f3


def months(
    intervals: Sequence[Interval],
    curve_days: Sequence[Stretch],
    statements: Sequence[Statement],
    *,
    within: Period,
    since: date = date.min,
    by_band: bool = True,
) -> dict[date, Month]:
    """One holder's months, from that of `since`. Readings outside their days are used, but never shown."""
    wanted = Period(max(within.start, since), within.end)
    pieces: dict[date, list[Stretch]] = defaultdict(list)
    measured = _best_data(intervals, curve_days)
    for stretch in _overruled_by(statements, measured) if statements else measured:
        for period in _by_month(stretch.period, wanted):
            pieces[period.month].append(stretch.part(period))
    bounding: dict[date, list[Interval]] = defaultdict(list)
    for interval in intervals:
        for period in _by_month(interval.period, wanted):
            bounding[period.month].append(interval)
    return {
        month: _add_up(pieces[month], _outer_readings(bounding[month], within), by_band)
        for month in sorted(pieces)
    }


def _by_month(period: Period, within: Period) -> Iterable[Period]:
    shared = period.overlap(within)
    return shared.by_month() if shared else ()


def _best_data(intervals: Sequence[Interval], curve_days: Sequence[Stretch]) -> Iterator[Stretch]:
    """A day's curve beats readings that are no more trusted. The other days share what the curves leave."""
    curves = {each.period.start: each for each in curve_days}
    for interval in intervals:
        whole = Stretch(interval.period, interval.closing.kind, interval.quantities)
        inside = [curves.pop(day) for day in whole.period.each_day() if day in curves] if curves else []
        kept = [each for each in inside if TRUST[each.kind] <= TRUST[whole.kind]]
        yield from [*kept, *_remainder(whole, kept)] if kept else [whole]
    yield from curves.values()


def _overruled_by(statements: Sequence[Statement], measured: Iterable[Stretch]) -> Iterator[Stretch]:
    """Each day goes to the most trusted data, and among equals to the distributor's latest statement."""
    stated = [
        Stretch(Period.through(each.first_date, each.last_date), each.kind, each.bands or (each.total,))
        for each in sorted(statements, key=lambda each: (each.is_correction, each.last_date), reverse=True)
    ]
    taken: set[date] = set()
    for stretch in sorted([*stated, *measured], key=lambda each: TRUST[each.kind]):
        free = [day for day in stretch.period.each_day() if day not in taken]
        taken.update(free)
        yield from (stretch.part(Period(day, day + DAY)) for day in free)


def _remainder(whole: Stretch, curves: Sequence[Stretch]) -> Iterator[Stretch]:
    taken = {each.period.start for each in curves}
    days = [day for day in whole.period.each_day() if day not in taken]
    bands = add_bands(*(each.quantities for each in curves))
    total_left = max(sum(whole.quantities, ZERO) - sum(bands, ZERO), ZERO)
    left: tuple[Decimal, ...] = (total_left,)
    if len(whole.quantities) == len(bands):
        pattern = tuple(max(read - drawn, ZERO) for read, drawn in zip(whole.quantities, bands, strict=True))
        left = split_like(total_left, pattern) if any(pattern) else pattern
    for count, day in enumerate(days):
        shares = (
            volume_up_to(each, count + 1, len(days)) - volume_up_to(each, count, len(days)) for each in left
        )
        yield Stretch(Period(day, day + DAY), whole.kind, tuple(shares))


def _add_up(pieces: Sequence[Stretch], readings: Sequence[Registers], by_band: bool) -> Month:
    total = volume(sum((quantity for each in pieces for quantity in each.quantities), ZERO))
    banded = [each.quantities for each in pieces if len(each.quantities) > 1] if by_band else []
    bands = add_bands(*banded) if banded else None
    if bands and sum(bands) != total:
        bands = split_like(total, bands) if any(bands) else None
    return Month(
        covered_days=sum(each.period.days for each in pieces),
        kind=max((each.kind for each in pieces), key=TRUST.__getitem__),
        total=total,
        bands=bands,
        readings=[_as_printed(each) for each in readings],
    )


def _outer_readings(intervals: Sequence[Interval], within: Period) -> list[Registers]:
    """The first and last of each meter, and whatever the customer sent in between."""
    outer: list[Registers] = []
    for interval in intervals:
        if not outer or outer[-1] != interval.opening:
            outer.append(interval.opening)
        elif interval.opening.kind != ReadingKind.SELF:
            outer.pop()
        outer.append(interval.closing)
    others = {each.opening for each in intervals if each.period.start < within.start}
    others |= {each.closing for each in intervals if each.period.end > within.end}
    return [each for each in outer if each not in others]


def _as_printed(reading: Registers) -> dict[str, Any]:
    return {
        "date": reading.read_date.isoformat(),
        "kind": str(reading.kind),
        "total": str(volume(reading.total)),
        "bands": [str(volume(each)) for each in reading.bands] if reading.bands else None,
    }
