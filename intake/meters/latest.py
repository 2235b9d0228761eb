"""Of all that an upload says about a point and a day, what still stands."""

from collections import defaultdict
from datetime import UTC, date, datetime, timedelta
from typing import TypeVar

from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from intake.meters.values import (
    Cancellation,
    CurveDay,
    Entry,
    Kind,
    MeterChange,
    MeterFile,
    PeriodConsumption,
    Reading,
)

Measurement = TypeVar("Measurement", CurveDay, Reading, PeriodConsumption)
PointDay = tuple[str, date]

_UNDATED = datetime.min.replace(tzinfo=UTC)


def settle(entries: list[Entry], name: str) -> MeterFile:
    """Later sendings replace earlier ones. Where no time is known, corrections come last."""
    latest = _Latest(name)
    for entry in sorted((entry for entry in entries if not isinstance(entry, Problem)), key=_precedence):
        latest.add(entry)
    if latest.conflicts:
        raise UnreadableFile(latest.conflicts)
    return MeterFile(
        curves=_in_order(latest.curves),
        readings=_in_order(latest.readings),
        consumptions=_in_order(latest.consumptions),
        cancellations=tuple(latest.cancellations),
        notes=tuple(entry for entry in entries if isinstance(entry, Problem)),
    )


class _Latest:
    def __init__(self, name: str) -> None:
        self.name = name
        self.curves: dict[PointDay, list[CurveDay]] = defaultdict(list)
        self.readings: dict[PointDay, list[Reading]] = defaultdict(list)
        self.consumptions: dict[PointDay, list[PeriodConsumption]] = defaultdict(list)
        self.cancellations: list[Cancellation] = []
        self.conflicts: list[Problem] = []

    def add(self, entry: CurveDay | Reading | PeriodConsumption | Cancellation) -> None:
        if isinstance(entry, CurveDay):
            self._keep(entry, self.curves, entry.day)
        elif isinstance(entry, Reading):
            self._keep(entry, self.readings, entry.day)
        elif isinstance(entry, PeriodConsumption):
            self._keep(entry, self.consumptions, entry.end_date - timedelta(days=1))
        else:
            self._cancel(entry)

    def _cancel(self, cancellation: Cancellation) -> None:
        self.cancellations.append(cancellation)
        for offset in range((cancellation.end_date - cancellation.start_date).days):
            key = (cancellation.supply_code, cancellation.start_date + timedelta(days=offset))
            if cancellation.of_curves:
                self.curves.pop(key, None)
            else:
                self.readings.pop(key, None)
                self.consumptions.pop(key, None)

    def _keep(self, new: Measurement, kept: dict[PointDay, list[Measurement]], day: date) -> None:
        standing = kept[new.supply_code, day]
        for old in list(standing):
            if not _measure_the_same(old, new):
                continue
            if new.kind is not old.kind and not new.is_correction:
                if isinstance(new, Reading):
                    continue  # a self-reading, an estimate and an actual reading may share a day
                if old.kind is Kind.ACTUAL:
                    return
            elif new.sent_at == old.sent_at and not new.is_correction and new != old:
                cause = gettext_noop("%(day)s is given twice, with different values")
                self.conflicts.append(
                    Problem(self.name, BadValue(cause, day=f"{new.supply_code} {day}".strip()))
                )
            standing.remove(old)
        standing.append(new)


def _measure_the_same(old: Measurement, new: Measurement) -> bool:
    if not isinstance(old, Reading):
        return True
    serials = {old.meter_serial, new.meter_serial} - {""}
    return old.meter_change is new.meter_change and len(serials) < 2


def _precedence(entry: CurveDay | Reading | PeriodConsumption | Cancellation) -> tuple[datetime, bool]:
    return entry.sent_at or _UNDATED, isinstance(entry, Cancellation) or entry.is_correction


def _in_order(kept: dict[PointDay, list[Measurement]]) -> tuple[Measurement, ...]:
    return tuple(entry for key in sorted(kept) for entry in sorted(kept[key], key=_is_new_meter))


def _is_new_meter(entry: CurveDay | Reading | PeriodConsumption) -> bool:
    return isinstance(entry, Reading) and entry.meter_change is MeterChange.INSTALLED
