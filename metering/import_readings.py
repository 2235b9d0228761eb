from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db import DataError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from foundation import formatting
from foundation.bulk import collector_paused
from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import Change, Outcome
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from intake.meters import read_meter_data
from metering import derivation
from metering.batch import Recorded
from metering.delivery import Delivery, Point, points_named_in
from metering.meter_data import Curve, MeterData, Registers, Statement, figures
from metering.models import ReadingKind
from metering.record_readings import UnableToRecordReadings, record_readings
from metering.registers import by_meter, intervals, rolls_over
from pricing.money import ONE
from pricing.periods import DAY, Period, month_of

_ALL_TIME = Period(date.min, date.max)


@collector_paused()
def import_readings(upload: Upload) -> Outcome:
    file = read_meter_data(upload.content, upload.name, supply_code=upload.supply_code)
    points = points_named_in(file)
    strangers = [_unknown(point, upload.name) for point in points.values() if not point.is_stored]
    if strangers and not upload.only_looking:
        raise UnreadableFile(strangers)
    delivery = Delivery(file, points, upload.name, until=month_of(timezone.localdate(upload.at)).end)
    by_id = {point.id: point for point in points.values()}
    try:
        recorded = record_readings(
            readings=delivery.readings,
            curves=delivery.curves,
            statements=delivery.statements,
            cancellations=delivery.cancellations,
            source=upload.name,
            dry_run=upload.dry_run,
            report_progress=upload.report_progress,
        )
    except UnableToRecordReadings as error:
        raise UnreadableFile(
            Problem(
                upload.name,
                BadValue("%(code)s %(cause)s", code=by_id[data.point_id].code, cause=cause),
                delivery.rows.get(data.key),
            )
            for data, cause in error.refusals
        ) from None
    except DataError:
        raise UnreadableFile.because(
            upload.name, gettext_noop("a consumption is too large to be true")
        ) from None

    outcome = _describe(recorded, by_id)
    outcome.add_notes([*strangers, *file.notes])
    if upload.wants_contents:
        outcome.contents = {"months": list(_months(delivery, recorded, by_id))}
    return outcome


def _unknown(point: Point, name: str) -> Problem:
    if not point.code:
        return Problem(
            name, BadValue(gettext_noop("the file names no POD or PDR: give it with the import (--pod)"))
        )
    cause = BadValue(gettext_noop("%(code)s is not a known supply point"), code=point.code)
    return Problem(name, cause, point.first_row)


def _describe(recorded: Recorded, points: Mapping[int, Point]) -> Outcome:
    def what(data: MeterData) -> str:
        days = formatting.short_date(data.key[1])
        if isinstance(data, Statement):
            days = formatting.period(data.first_date, data.last_date + DAY)
        return f"{points[data.point_id].code} {days}".strip()

    labels = {kind.value: str(kind.label).lower() for kind in ReadingKind}
    outcome = Outcome(unchanged=recorded.unchanged)
    for old, new in recorded.changes:
        before, after = (f"{figures(each)} ({labels[each.kind]})" if each else "" for each in (old, new))
        outcome.add(Change(what(next(filter(None, (old, new)))), before, after))
    outcome.notes += [
        _("%(what)s is left out: a correction, a cancellation or better data is stored.")
        % {"what": what(each)}
        for each in recorded.outranked
    ]
    touched = {new.key for _old, new in recorded.changes if new}
    for readings in recorded.readings.values():
        outcome.notes += [
            note % {"what": what(each)} for each, note in _assumptions(readings) if each.key in touched
        ]
    return outcome


def _assumptions(readings: Sequence[Registers]) -> Iterator[tuple[Registers, str]]:
    meters = list(by_meter(readings))
    for old, new in pairwise(meters):
        if new[0].read_date > old[-1].read_date + DAY:
            yield (
                new[0],
                _("%(what)s is from another meter. The days since the old one's last reading are estimated."),
            )
    for meter in meters:
        for before, after in pairwise(meter):
            if rolls_over(before, after):
                yield after, _("%(what)s: the register is taken to have started again from zero.")


def _months(delivery: Delivery, recorded: Recorded, points: Mapping[int, Point]) -> Iterator[dict[str, Any]]:
    """What the file says of each point and month, whoever holds the contract."""
    keys = {each.key for each in delivery.readings}
    curves: dict[int, list[Curve]] = defaultdict(list)
    statements: dict[int, list[Statement]] = defaultdict(list)
    for curve in delivery.curves:
        curves[curve.point_id].append(curve)
    for statement in delivery.statements:
        statements[statement.point_id].append(statement)

    def months(point: Point, readings: Sequence[Registers], factor: Decimal) -> dict[date, derivation.Month]:
        measured = intervals(readings, factor=factor, first_days=point.first_days)
        return derivation.months(
            [each for each in measured if {each.opening.key, each.closing.key} & keys],
            [
                derivation.Stretch(Period(each.day, each.day + DAY), each.kind, each.bands)
                for each in curves[point.id]
            ],
            statements[point.id],
            within=_ALL_TIME,
        )

    for point_id, readings in sorted(recorded.readings.items(), key=lambda item: points[item[0]].code):
        point = points[point_id]
        raw = [each._replace(factor=None, converted=None) for each in readings] if point.is_gas else []
        metered = months(point, raw, ONE) if raw else {}
        for month, found in months(point, readings, point.c if point.is_gas else ONE).items():
            if point.is_gas:
                quantities = {"m3": metered.get(month, found).total, "Smc": found.total}
            else:
                quantities = (
                    dict(zip(("F1", "F2", "F3"), found.bands, strict=True))
                    if found.bands
                    else {"F0": found.total}
                )
            yield {
                "point": point.code,
                "month": f"{month:%Y-%m}",
                **quantities,
                "days": found.covered_days,
                "kind": found.kind,
            }


IMPORTER = register(
    Importer(
        name="readings",
        title=gettext_lazy("Meter data"),
        accepts=gettext_lazy(
            "e-distribuzione's curves, Portale Consumi's export, the SII's electricity and gas flows, "
            "or a table of register readings like the template."
        ),
        permissions=("metering.add_reading", "metering.change_reading"),
        run=import_readings,
        asks_supply_code=True,
        template=[
            [
                "POD/PDR",
                "date",
                "F1",
                "F2",
                "F3",
                "reading",
                "kind",
                "meter_serial",
                "meter_change",
                "digits",
            ],
            ["IT001E00000000", date(2026, 1, 31), 1250, 980, 1410, None, "actual"],
            ["00880000000000", date(2026, 1, 31), None, None, None, 5230, "estimate"],
        ],
    )
)
