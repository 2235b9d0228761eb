from collections import defaultdict
from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from metering.derivation import Stretch
from metering.models import DailyCurve, Reading
from metering.registers import Registers
from pricing.bands import ROME, Band, bands_of_day
from pricing.periods import DAY, Period
from subscriptions.models import Contract

QUARTERS_AN_HOUR = 4


class Hour(NamedTuple):
    start_at: datetime  # in Italian time
    band: Band
    kwh: Decimal


def hourly_curve(contract: Contract, period: Period) -> list[Hour]:
    """The hours of a day, a month or any period that have a curve and belong to this contract."""
    if not (supplied := period.overlap(contract.period)):
        return []
    curves = DailyCurve.objects.filter(point=contract.point_id, day__gte=supplied.start, day__lt=supplied.end)
    return [hour for curve in curves.order_by("day") for hour in _hours(curve)]


def _hours(curve: DailyCurve) -> list[Hour]:
    midnight = datetime.combine(curve.day, time(), ROME).astimezone(UTC)
    return [
        Hour(
            (midnight + timedelta(hours=elapsed)).astimezone(ROME),
            band,
            Decimal(
                sum(curve.watt_hours[elapsed * QUARTERS_AN_HOUR : (elapsed + 1) * QUARTERS_AN_HOUR])
            ).scaleb(-3),
        )
        for elapsed, band in enumerate(bands_of_day(curve.day))
    ]


def stored_readings(point_ids: Collection[int]) -> dict[int, list[Registers]]:
    found: dict[int, list[Registers]] = defaultdict(list)
    rows = Reading.objects.filter(point__in=point_ids).values_list(
        "point", "read_date", "total", "f1", "f2", "f3", *Registers._fields[4:]
    )
    for point_id, read_date, total, f1, f2, f3, *rest in rows:
        found[point_id].append(
            Registers(point_id, read_date, total, None if f1 is None else (f1, f2, f3), *rest)
        )
    return found


def stored_curve_days(point_ids: Collection[int], since: date) -> dict[int, list[Stretch]]:
    found: dict[int, list[Stretch]] = defaultdict(list)
    rows = DailyCurve.objects.filter(point__in=point_ids, day__gte=since)
    for point_id, day, kind, f1, f2, f3 in rows.values_list("point", "day", "kind", "f1", "f2", "f3"):
        found[point_id].append(Stretch(Period(day, day + DAY), kind, (f1, f2, f3)))
    return found
