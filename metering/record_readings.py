"""The one way in for meter data: from a file, the admin, a customer or the demo."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from foundation.formatting import number, short_date
from metering.derive_consumption import derive_consumption, in_chunks, lock_contracts
from metering.models import DailyCurve, Reading, ReadingKind
from metering.queries import QUARTERS_AN_HOUR, stored_readings
from metering.registers import TRUST, Registers, contradictions
from pricing.bands import METERED_BANDS, bands_of_day
from pricing.consumption import ByBand


class Curve(NamedTuple):
    """A day of a load curve: Wh in each quarter-hour since midnight, 92, 96 or 100 of them."""

    point_id: int
    day: date
    watt_hours: Sequence[int]
    kind: str = ReadingKind.ACTUAL.value
    is_correction: bool = False

    @property
    def key(self) -> tuple[int, date]:
        return self.point_id, self.day

    @property
    def bands(self) -> ByBand:
        sums = dict.fromkeys(METERED_BANDS, 0)
        for hour, band in enumerate(bands_of_day(self.day)):
            sums[band] += sum(self.watt_hours[hour * QUARTERS_AN_HOUR : (hour + 1) * QUARTERS_AN_HOUR])
        f1, f2, f3 = (Decimal(each).scaleb(-3) for each in sums.values())
        return f1, f2, f3


MeterData = Registers | Curve


@dataclass
class Recorded:
    """`changes` pairs what was stored with what is stored now; either may be None."""

    changes: list[tuple[MeterData | None, MeterData | None]] = field(default_factory=list)
    unchanged: int = 0
    outranked: list[MeterData] = field(default_factory=list)  # left out: better data is stored


class UnableToRecordReadings(Exception):
    def __init__(self, refusals: Sequence[tuple[MeterData, str]]) -> None:
        super().__init__("\n".join(cause for _data, cause in refusals))
        self.refusals = refusals


@transaction.atomic
def record_readings(
    *,
    readings: Iterable[Registers] = (),
    curves: Iterable[Curve] = (),
    cancelled: Iterable[tuple[Any, ...]] = (),
    source: str = "",
    dry_run: bool = False,
) -> Recorded:
    """Store what is new or different, drop the `cancelled` keys, and derive the months again."""
    batches: dict[int, _Batch] = defaultdict(_Batch)
    for reading in readings:
        batches[reading.point_id].incoming[reading.key] = reading
    for curve in curves:
        batches[curve.point_id].incoming[curve.key] = curve._replace(watt_hours=list(curve.watt_hours))
    for key in cancelled:
        batches[key[0]].cancelled.add(key)
    if not dry_run:
        lock_contracts(batches)

    recorded = Recorded()
    refusals: list[tuple[MeterData, str]] = []
    for chunk in in_chunks(sorted(batches)):
        stored = _stored({point_id: batches[point_id] for point_id in chunk})
        for point_id in chunk:
            batches[point_id].merge_into(stored[point_id], recorded)
            refusals += _refusals(stored[point_id].values(), batches[point_id].incoming)
    if refusals:
        raise UnableToRecordReadings(refusals)
    if not dry_run:
        _write(recorded, source[:100])
    return recorded


@dataclass
class _Batch:
    """What arrived for one point."""

    incoming: dict[tuple[Any, ...], MeterData] = field(default_factory=dict)
    cancelled: set[tuple[Any, ...]] = field(default_factory=set)

    def merge_into(self, stored: dict[tuple[Any, ...], MeterData], recorded: Recorded) -> None:
        for key in sorted((self.cancelled - self.incoming.keys()) & stored.keys(), key=str):
            recorded.changes.append((stored.pop(key), None))
        for key, new in self.incoming.items():
            old = stored.get(key)
            if old and old in (new, new._replace(is_correction=True)):
                recorded.unchanged += 1
            elif old and _rank(old) < _rank(new) and key not in self.cancelled:
                recorded.outranked.append(new)
            else:
                recorded.changes.append((old, new))
                stored[key] = new


def _rank(data: MeterData) -> tuple[int, bool]:
    """An old file, imported late, must undo neither a correction nor the actual data for an estimate."""
    return TRUST[data.kind], not data.is_correction


def _stored(batches: dict[int, _Batch]) -> dict[int, dict[tuple[Any, ...], MeterData]]:
    """Every reading of these points, and their curves over the days in question."""
    found: dict[int, dict[tuple[Any, ...], MeterData]] = defaultdict(dict)
    for point_id, readings in stored_readings(batches).items():
        found[point_id] = {each.key: each for each in readings}
    days = {
        key[1] for batch in batches.values() for key in (*batch.incoming, *batch.cancelled) if len(key) == 2
    }
    for row in DailyCurve.objects.filter(point__in=batches, day__in=days).values_list(*Curve._fields):
        curve = Curve(*row)
        found[curve.point_id][curve.key] = curve
    return found


def _refusals(merged: Iterable[MeterData], incoming: dict[Any, MeterData]) -> list[tuple[MeterData, str]]:
    refusals: list[tuple[MeterData, str]] = [
        (
            each,
            _("The curve of %(day)s must have a value, not below zero, for each quarter-hour.")
            % {"day": short_date(each.day)},
        )
        for each in incoming.values()
        if isinstance(each, Curve)
        and (
            len(each.watt_hours) != QUARTERS_AN_HOUR * len(bands_of_day(each.day)) or min(each.watt_hours) < 0
        )
    ]
    for earlier, later in contradictions(each for each in merged if isinstance(each, Registers)):
        if blamed := incoming.get(later.key) or incoming.get(earlier.key):
            cause = _(
                "The reading of %(later_day)s (%(later)s) is below that of %(earlier_day)s (%(earlier)s). "
                "If the meter was changed or its register started again from zero, say so."
            ) % {
                "later_day": short_date(later.read_date),
                "later": describe(later),
                "earlier_day": short_date(earlier.read_date),
                "earlier": describe(earlier),
            }
            refusals.append((blamed, cause))
    return refusals


def describe(data: MeterData) -> str:
    if isinstance(data, Registers) and not data.bands:
        return number(data.total)
    return " · ".join(
        f"{band} {number(value)}" for band, value in zip(METERED_BANDS, data.bands or (), strict=True)
    )


def _write(recorded: Recorded, source: str) -> None:
    _delete([old for old, new in recorded.changes if old and not new])
    for chunk in in_chunks([new for _old, new in recorded.changes if new]):
        _upsert(
            Reading,
            ["point", "read_date", "kind", "new_meter"],
            [each for each in chunk if isinstance(each, Registers)],
            source,
        )
        _upsert(DailyCurve, ["point", "day"], [each for each in chunk if isinstance(each, Curve)], source)

    changed_since: dict[int, date] = {}
    for old, new in recorded.changes:
        if data := new or old:
            point_id, day, *_rest = data.key
            changed_since[point_id] = min(day, changed_since.get(point_id, day))
    derive_consumption(changed_since=changed_since)


def _delete(gone: Sequence[MeterData]) -> None:
    for chunk in in_chunks(gone):
        readings = [
            Q(point=each.point_id, read_date=each.read_date, kind=each.kind, new_meter=each.new_meter)
            for each in chunk
            if isinstance(each, Registers)
        ]
        curves = [Q(point=each.point_id, day=each.day) for each in chunk if isinstance(each, Curve)]
        if readings:
            Reading.objects.filter(Q(*readings, _connector=Q.OR)).delete()
        if curves:
            DailyCurve.objects.filter(Q(*curves, _connector=Q.OR)).delete()


def _upsert(table: Any, unique: list[str], data: Collection[MeterData], source: str) -> None:
    rows = []
    for each in data:
        values = each._asdict() | dict(zip(("f1", "f2", "f3"), each.bands or (None, None, None), strict=True))
        values.pop("bands", None)
        rows.append(table(**values, source=source))
    others = [each.name for each in table._meta.concrete_fields if each.name not in ("id", *unique)]
    table.objects.bulk_create(rows, update_conflicts=True, unique_fields=unique, update_fields=others)
