"""The one way in for meter data: from a file, the admin, a customer or the demo."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from foundation.bulk import in_chunks
from foundation.formatting import short_date
from metering.batch import Batch, Change, Recorded
from metering.bulk_rows import AT_A_TIME, Values, band_columns, write_rows
from metering.derive_consumption import derive_consumption, lock_contracts_at_points
from metering.meter_data import (
    QUARTERS_AN_HOUR,
    Cancellation,
    Curve,
    Key,
    MeterData,
    Registers,
    Statement,
    figures,
)
from metering.models import CancelledDay, DailyCurve, Reading, StatedConsumption
from metering.queries import stored_cancellations, stored_curves, stored_readings, stored_statements
from metering.registers import contradictions
from pricing.bands import bands_of_day

_TABLES: dict[type, tuple[Any, list[str]]] = {
    Registers: (Reading, ["point_id", "read_date", "kind", "new_meter"]),
    Curve: (DailyCurve, ["point_id", "day"]),
    Statement: (StatedConsumption, ["point_id", "last_date"]),
}
LARGEST_REGISTER = 10**9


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
    cancellations: Iterable[Cancellation] = (),
    cancelled: Iterable[Key] = (),
    source: str = "",
    dry_run: bool = False,
    report_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Recorded:
    """Store what is new or different, and derive the months again.

    `cancellations` are the distributor's, and are remembered. `cancelled` keys are just dropped.
    """
    batches: dict[int, Batch] = defaultdict(Batch)
    listed = (each._replace(watt_hours=list(each.watt_hours)) for each in curves)
    arrived: list[MeterData] = [*readings, *listed, *statements]
    for data in arrived:
        batches[data.point_id].incoming[data.key] = data
    for key in cancelled:
        batches[key[0]].removed.add(key)
    for cancellation in cancellations:
        batches[cancellation.point_id].cancellations[cancellation.key] = cancellation
    if not dry_run:
        lock_contracts_at_points(batches)

    recorded = Recorded()
    refusals: list[tuple[MeterData, str]] = []
    total = len(batches)
    for point_ids in in_chunks(sorted(batches), AT_A_TIME):
        already, chunk = len(recorded.changes), {point_id: batches.pop(point_id) for point_id in point_ids}
        refusals += _merge(chunk, recorded)
        if not (dry_run or refusals):
            confirmations = [each for batch in chunk.values() for each in batch.confirmations]
            _write([*recorded.changes[already:], *confirmations], source[:100])
            _remember([each for batch in chunk.values() for each in batch.new_cancellations.values()])
        report_progress(len(recorded.readings), total)
    if refusals:
        raise UnableToRecordReadings(refusals)
    return recorded


def _load(batches: Mapping[int, Batch]) -> None:
    days = {
        key[1] for batch in batches.values() for key in (*batch.incoming, *batch.removed) if len(key) == 2
    }
    days |= {each.day for batch in batches.values() for each in batch.cancellations.values() if each.of_curve}
    series: list[Sequence[MeterData]] = [
        *stored_readings(batches).values(),
        *stored_statements(batches).values(),
        stored_curves(batches, day__in=days),
    ]
    for data in (data for each in series for data in each):
        batches[data.point_id].stored[data.key] = data
    for cancellation in stored_cancellations(batches):
        batches[cancellation.point_id].stored_cancellations[cancellation.key] = cancellation


def _merge(batches: Mapping[int, Batch], recorded: Recorded) -> Iterator[tuple[MeterData, str]]:
    """Lay the batches over what is stored, in memory, and yield what must be refused."""
    _load(batches)
    for point_id, batch in batches.items():
        batch.merge(recorded)
        readings = recorded.readings[point_id] = [
            each for each in batch.stored.values() if isinstance(each, Registers)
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


def _write(changes: Sequence[Change], source: str) -> None:
    for shape, (table, unique) in _TABLES.items():
        for gone in in_chunks([old for old, new in changes if isinstance(old, shape) and not new], AT_A_TIME):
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


def _remember(cancellations: Sequence[Cancellation]) -> None:
    rows = [each._asdict() for each in cancellations]
    write_rows(CancelledDay, new=[], changed=rows, unique=["point_id", "day", "of_curve"])


def _as_row(data: MeterData, source: str) -> Values:
    values = data._asdict()
    values.pop("bands", None)
    return values | band_columns(data.bands) | {"source": source}
