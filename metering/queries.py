from collections import defaultdict
from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet

from metering.derivation import Stretch
from metering.meter_data import Cancellation, Curve, Registers, Statement
from metering.models import CancelledDay, DailyCurve, Reading, StatedConsumption
from pricing.bands import ROME, Band, bands_of_day
from pricing.periods import DAY, Period
from subscriptions.models import Contract

Banded = TypeVar("Banded", Registers, Statement)


class Hour(NamedTuple):
    start_at: datetime  # in Italian time
    band: Band
    kwh: Decimal


def readings_of(contract: Contract) -> QuerySet[Reading]:
    """Newest first, back to the one that opens the contract: earlier ones are someone else's."""
    days = contract.start_date - DAY, contract.period.last_day
    return Reading.objects.filter(point=contract.point_id, read_date__range=days).order_by(
        "-read_date", "-new_meter", "pk"
    )


def hourly_curve(contract: Contract, period: Period) -> list[Hour]:
    """The hours of a day, a month or any period that have a curve and belong to this contract."""
    if not (supplied := period.overlap(contract.period)):
        return []
    curves = stored_curves([contract.point_id], day__gte=supplied.start, day__lt=supplied.end)
    return [hour for curve in curves for hour in _hours(curve)]


def _hours(curve: Curve) -> list[Hour]:
    midnight = datetime.combine(curve.day, time(), ROME).astimezone(UTC)
    return [
        Hour((midnight + timedelta(hours=elapsed)).astimezone(ROME), band, kwh)
        for elapsed, (band, kwh) in enumerate(zip(bands_of_day(curve.day), curve.hourly_kwh, strict=True))
    ]


def stored_curves(point_ids: Collection[int], **days: Any) -> list[Curve]:
    rows = DailyCurve.objects.filter(point__among=point_ids, **days).order_by("day")
    return [Curve(*row) for row in rows.values_list(*Curve._fields)]


def stored_curve_days(point_ids: Collection[int], since: date) -> dict[int, list[Stretch]]:
    """Only each day's sums, which spares loading the quarter-hours."""
    found: dict[int, list[Stretch]] = defaultdict(list)
    rows = DailyCurve.objects.filter(point__among=point_ids, day__gte=since)
    for point_id, day, kind, f1, f2, f3 in rows.values_list("point", "day", "kind", "f1", "f2", "f3"):
        found[point_id].append(Stretch(Period(day, day + DAY), kind, (f1, f2, f3)))
    return found


def stored_readings(point_ids: Collection[int]) -> dict[int, list[Registers]]:
    return _by_point(Reading.objects.filter(point__among=point_ids), Registers)


def stored_statements(point_ids: Collection[int]) -> dict[int, list[Statement]]:
    return _by_point(StatedConsumption.objects.filter(point__among=point_ids), Statement)


def stored_cancellations(point_ids: Collection[int]) -> list[Cancellation]:
    rows = CancelledDay.objects.filter(point__among=point_ids)
    return [Cancellation(*row) for row in rows.values_list(*Cancellation._fields)]


def _by_point(rows: QuerySet[Any], shape: type[Banded]) -> dict[int, list[Banded]]:
    found: dict[int, list[Banded]] = defaultdict(list)
    for point_id, day, total, f1, f2, f3, *rest in rows.values_list(
        *shape._fields[:3], "f1", "f2", "f3", *shape._fields[4:]
    ):
        found[point_id].append(shape(point_id, day, total, None if f1 is None else (f1, f2, f3), *rest))
    return found
