"""A file of meter data, as its reader gives it, turned into what `record_readings` takes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from intake import meters
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from metering.meter_data import Cancellation, Curve, Key, Registers, Statement
from metering.models import ReadingKind
from pricing.consumption import ByBand
from pricing.money import ONE, ZERO, six_places, volume
from pricing.periods import DAY, Period
from subscriptions.models import SupplyPoint

KINDS = {
    meters.Kind.ACTUAL: ReadingKind.ACTUAL.value,
    meters.Kind.SELF: ReadingKind.SELF.value,
    meters.Kind.ESTIMATE: ReadingKind.ESTIMATED.value,
}


@dataclass(slots=True)
class Point:
    code: str
    id: int  # below zero for one that is not stored
    is_gas: bool
    first_row: int | None
    c: Decimal = ONE
    first_days: set[date] = field(default_factory=set)

    @property
    def is_stored(self) -> bool:
        return self.id > 0


def points_named_in(file: meters.MeterFile) -> dict[str, Point]:
    points: dict[str, Point] = {}
    entries: list[Any] = [*file.readings, *file.curves, *file.consumptions, *file.cancellations]
    for entry in entries:
        if (code := entry.supply_code) not in points:
            is_gas = code.isdigit() or "m3" in getattr(entry, "registers", ())
            points[code] = Point(code, -1 - len(points), is_gas, getattr(entry, "row", None))
    stored = SupplyPoint.objects.filter(code__in=points)
    for code, point_id, c, *days in stored.values_list(
        "code", "pk", "c", "contracts__start_date", "contracts__first_billed_date", "contracts__end_date"
    ):
        points[code].id, points[code].c = point_id, c
        points[code].first_days.update(filter(None, days))
    return points


def total_and_bands(values: Mapping[str, Decimal]) -> tuple[Decimal, ByBand | None]:
    if "F1" not in values:
        return volume(values["m3" if "m3" in values else "F0"]), None
    bands = volume(values["F1"]), volume(values["F2"]), volume(values["F3"])
    return sum(bands, ZERO), bands


class Delivery:
    def __init__(
        self, file: meters.MeterFile, points: Mapping[str, Point], name: str, *, until: date
    ) -> None:
        self._points, self._name = points, name
        self._problems: list[Problem] = []
        self.readings = self._tell_meters_apart(file.readings)
        self.rows = {ours.key: theirs.row for ours, theirs in zip(self.readings, file.readings, strict=True)}
        self.curves = [
            Curve(
                day=each.day, watt_hours=[int(volume(kwh) * 1000) for kwh in each.kwh], **self._shared(each)
            )
            for each in file.curves
        ]
        self.statements = [self._statement(each) for each in file.consumptions]
        self.cancellations = [
            Cancellation(points[each.supply_code].id, day, each.of_curves, each.sent_at)
            for each in file.cancellations
            for day in Period(each.start_date, each.end_date).each_day()
        ]

        for reading in file.readings:
            if reading.day >= until:
                self._refuse(reading, gettext_noop("%(day)s is in the future"), day=reading.day)
        for code in sorted({each.supply_code for each in file.curves if points[each.supply_code].is_gas}):
            self._problems.append(
                Problem(
                    name, BadValue(gettext_noop("%(code)s is a gas point, which has no curves"), code=code)
                )
            )
        if self._problems:
            raise UnreadableFile(self._problems)

    def _refuse(self, reading: meters.Reading, template: str, **details: object) -> None:
        self._problems.append(Problem(self._name, BadValue(template, **details), reading.row))

    def _shared(self, entry: meters.Reading | meters.CurveDay | meters.PeriodConsumption) -> dict[str, Any]:
        return {
            "point_id": self._points[entry.supply_code].id,
            "kind": KINDS[entry.kind],
            "is_correction": entry.is_correction,
            "sent_at": entry.sent_at,
        }

    def _registers(self, reading: meters.Reading) -> Registers:
        total, bands = total_and_bands(reading.registers)
        converter = reading.registers.get("converter")
        return Registers(
            read_date=reading.day,
            total=total,
            bands=bands,
            new_meter=reading.meter_change is meters.MeterChange.INSTALLED,
            serial=reading.meter_serial.upper().lstrip("0"),  # spreadsheets drop leading zeros
            digits=reading.digits or None,
            factor=six_places(reading.multiplier or ZERO) or None,
            converted=volume(converter) if converter is not None else None,
            **self._shared(reading),
        )

    def _tell_meters_apart(self, originals: Sequence[meters.Reading]) -> list[Registers]:
        """Two serial numbers on one day are a meter change, if the other days show which is the new one."""
        readings = [self._registers(each) for each in originals]
        places: dict[Key, list[int]] = defaultdict(list)
        days: dict[tuple[int, str], list[date]] = defaultdict(list)
        for place, each in enumerate(readings):
            places[each.key].append(place)
            days[each.point_id, each.serial].append(each.read_date)

        def span(place: int) -> tuple[date, date]:
            seen = days[readings[place].point_id, readings[place].serial]
            return min(seen), max(seen)

        for rivals in places.values():
            if len({readings[place] for place in rivals}) > 1:
                old, new, *others = sorted(rivals, key=span)
                if others or readings[new].new_meter or span(old) == span(new) or span(old)[1] > span(new)[0]:
                    cause = gettext_noop(
                        "%(day)s has two readings: mark which meter was removed and which installed"
                    )
                    self._refuse(originals[new], cause, day=readings[new].read_date)
                readings[new] = readings[new]._replace(new_meter=True)
        return readings

    def _statement(self, stated: meters.PeriodConsumption) -> Statement:
        total, bands = total_and_bands(stated.kwh)
        return Statement(
            first_date=stated.start_date,
            last_date=stated.end_date - DAY,
            total=total,
            bands=bands,
            **self._shared(stated),
        )
