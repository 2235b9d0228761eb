"""The one way in for meter data: from a file, the admin, a customer or the demo."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from foundation.formatting import short_date
from metering.bulk_rows import Values, band_columns, in_chunks, write_rows
from metering.derive_consumption import derive_consumption, lock_contracts
from metering.meter_data import QUARTERS_AN_HOUR, TRUST, Curve, Key, MeterData, Registers, Statement, figures
from metering.models import DailyCurve, Reading, StatedConsumption
from metering.queries import stored_curves, stored_readings, stored_statements
from metering.registers import contradictions
from pricing.bands import bands_of_day

Changes = Sequence[tuple[MeterData | None, MeterData | None]]

_TABLES: dict[type, tuple[Any, list[str]]] = {
    Registers: (Reading, ["point_id", "read_date", "kind", "new_meter"]),
    Curve: (DailyCurve, ["point_id", "day"]),
    Statement: (StatedConsumption, ["point_id", "last_date"]),
}
LARGEST_REGISTER = 10**9


@dataclass
class Recorded:
    """`changes` pairs what was stored with what is stored now; either may be None."""

    changes: list[tuple[MeterData | None, MeterData | None]] = field(default_factory=list)
    unchanged: int = 0
    outranked: list[MeterData] = field(default_factory=list)  # left out: better data is stored
    readings: dict[int, list[Registers]] = field(default_factory=dict)  # all that each point now has


class UnableToRecordReadings(Exception):
    def __init__(self, refusals: Sequence[tuple[MeterData, str]]) -> None:
        super().__init__("\n".join(cause for _data, cause in refusals))
        self.refusals = refusals


@transaction.atomic
def record_readings(
    *,
    readings: Iterable[Registers] = (),
    curves: Iterable[Curve] = (),
    statements: Iterable[Statement] = (),
    cancelled: Iterable[Key] = (),
    source: str = "",
    dry_run: bool = False,
    report_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Recorded:
    """Store what is new or different, drop the `cancelled` keys, and derive the months again."""
    batches: dict[int, _Batch] = defaultdict(_Batch)
    listed = (each._replace(watt_hours=list(each.watt_hours)) for each in curves)
    arrived: list[MeterData] = [*readings, *listed, *statements]
    for data in arrived:
        batches[data.point_id].incoming[data.key] = data
    for key in cancelled:
        batches[key[0]].cancelled.add(key)
    if not dry_run:
        lock_contracts(batches)

    recorded = Recorded()
    refusals: list[tuple[MeterData, str]] = []
    for chunk in in_chunks(sorted(batches)):
        already = len(recorded.changes)
        refusals += _merge({point_id: batches[point_id] for point_id in chunk}, recorded)
        if not (dry_run or refusals):
            _write(recorded.changes[already:], source[:100])
        report_progress(len(recorded.readings), len(batches))
    if refusals:
        raise UnableToRecordReadings(refusals)
    return recorded


@dataclass
class _Batch:
    """What arrived for one point."""

    incoming: dict[Key, MeterData] = field(default_factory=dict)
    cancelled: set[Key] = field(default_factory=set)

    def merge_into(self, stored: dict[Key, MeterData], recorded: Recorded) -> None:
        for key in sorted((self.cancelled - self.incoming.keys()) & stored.keys(), key=str):
            recorded.changes.append((stored.pop(key), None))
        for key, new in self.incoming.items():
            old = stored.get(key)
            if old and old == new._replace(is_correction=old.is_correction, sent_at=old.sent_at):
                recorded.unchanged += 1
            elif old and _outranks(old, new) and key not in self.cancelled:
                recorded.outranked.append(new)
            else:
                recorded.changes.append((old, new))
                stored[key] = new


def _outranks(old: MeterData, new: MeterData) -> bool:
    """An old file, imported late, must undo neither a correction nor the actual data for an estimate."""
    if old.kind != new.kind:
        return TRUST[old.kind] < TRUST[new.kind]
    if old.sent_at and new.sent_at:
        return old.sent_at > new.sent_at
    return old.is_correction and not new.is_correction


def _merge(batches: Mapping[int, _Batch], recorded: Recorded) -> Iterator[tuple[MeterData, str]]:
    """Lay the batches over what is stored, in memory, and yield what must be refused."""
    days = {
        key[1] for batch in batches.values() for key in (*batch.incoming, *batch.cancelled) if len(key) == 2
    }
    stored: dict[int, dict[Key, MeterData]] = defaultdict(dict)
    series: list[Sequence[MeterData]] = [
        *stored_readings(batches).values(),
        *stored_statements(batches).values(),
        stored_curves(batches, day__in=days),
    ]
    for data in (data for each in series for data in each):
        stored[data.point_id][data.key] = data
    for point_id, batch in batches.items():
        batch.merge_into(stored[point_id], recorded)
        readings = recorded.readings[point_id] = [
            each for each in stored[point_id].values() if isinstance(each, Registers)
        ]
        yield from ((each, cause) for each in batch.incoming.values() if (cause := _fault_in(each)))
        for earlier, later in contradictions(readings):
            if blamed := batch.incoming.get(later.key) or batch.incoming.get(earlier.key):
                yield blamed, _going_backwards(earlier, later)


def _fault_in(data: MeterData) -> str | None:
    if isinstance(data, Curve):
        values: Sequence[Any] = data.watt_hours
        if len(values) != QUARTERS_AN_HOUR * len(bands_of_day(data.day)):
            return _("The curve of %(day)s must have a value for each quarter-hour.") % {
                "day": short_date(data.day)
            }
    else:
        values = [*(data.bands or [data.total]), getattr(data, "converted", None) or 0]
    if min(values) < 0 or max(values) >= LARGEST_REGISTER:
        return _("A reading is a number of up to nine digits, not below zero.")
    if isinstance(data, Registers) and not (
        len(data.serial) <= 30 and (data.digits or 0) <= 12 and (data.factor or 0) < 10**6
    ):
        return _("The meter's serial number, digits or multiplier is too long.")
    return None


def _going_backwards(earlier: Registers, later: Registers) -> str:
    return _(
        "The reading of %(later_day)s (%(later)s) is below that of %(earlier_day)s (%(earlier)s). "
        "If the meter was changed, mark the change; if it started again from zero, give its digits."
    ) % {
        "later_day": short_date(later.read_date),
        "later": figures(later),
        "earlier_day": short_date(earlier.read_date),
        "earlier": figures(earlier),
    }


def _write(changes: Changes, source: str) -> None:
    for shape, (table, unique) in _TABLES.items():
        for gone in in_chunks([old for old, new in changes if isinstance(old, shape) and not new]):
            each_one = (Q(**{name: getattr(each, name) for name in unique}) for each in gone)
            table.objects.filter(Q(*each_one, _connector=Q.OR)).delete()
        written = [(old, _as_row(new, source)) for old, new in changes if new and isinstance(new, shape)]
        added, replaced = [row for old, row in written if not old], [row for old, row in written if old]
        write_rows(table, new=added, changed=replaced, unique=unique)

    changed_since: dict[int, date] = {}
    for data in (data for change in changes for data in change if data):
        day = data.first_date if isinstance(data, Statement) else data.key[1]
        changed_since[data.point_id] = min(day, changed_since.get(data.point_id, day))
    derive_consumption(changed_since=changed_since)


def _as_row(data: MeterData, source: str) -> Values:
    values = data._asdict()
    values.pop("bands", None)
    return values | band_columns(data.bands) | {"source": source}
