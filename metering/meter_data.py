"""Meter data as plain tuples, light enough to handle by the hundred thousand. Each mirrors a model.

A `key` starts with the point and a day, and what arrives replaces what is stored under the same key.
"""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from foundation.formatting import number
from metering.models import ReadingKind
from pricing.bands import METERED_BANDS, bands_of_day
from pricing.consumption import ByBand

QUARTERS_AN_HOUR = 4
TRUST = {kind.value: rank for rank, kind in enumerate(ReadingKind)}  # 0 is the most trusted

Key = tuple[Any, ...]


class Registers(NamedTuple):
    """A `Reading`. With bands, the total is their sum."""

    point_id: int
    read_date: date
    total: Decimal
    bands: ByBand | None = None
    kind: str = ReadingKind.ACTUAL.value
    new_meter: bool = False
    serial: str = ""
    digits: int | None = None
    factor: Decimal | None = None
    converted: Decimal | None = None
    is_correction: bool = False
    sent_at: datetime | None = None

    @property
    def key(self) -> Key:
        return self.point_id, self.read_date, self.kind, self.new_meter


class Curve(NamedTuple):
    """A `DailyCurve`: Wh in each quarter-hour since midnight, 92, 96 or 100 of them."""

    point_id: int
    day: date
    watt_hours: Sequence[int]
    kind: str = ReadingKind.ACTUAL.value
    is_correction: bool = False
    sent_at: datetime | None = None

    @property
    def key(self) -> Key:
        return self.point_id, self.day

    @property
    def hourly_kwh(self) -> list[Decimal]:
        starts = range(0, len(self.watt_hours), QUARTERS_AN_HOUR)
        return [
            Decimal(sum(self.watt_hours[start : start + QUARTERS_AN_HOUR])).scaleb(-3) for start in starts
        ]

    @property
    def bands(self) -> ByBand:
        sums = dict.fromkeys(METERED_BANDS, Decimal(0))
        for band, kwh in zip(bands_of_day(self.day), self.hourly_kwh, strict=True):
            sums[band] += kwh
        f1, f2, f3 = sums.values()
        return f1, f2, f3


class Statement(NamedTuple):
    """A `StatedConsumption`."""

    point_id: int
    last_date: date
    total: Decimal
    bands: ByBand | None
    first_date: date
    kind: str = ReadingKind.ACTUAL.value
    is_correction: bool = False
    sent_at: datetime | None = None

    @property
    def key(self) -> Key:
        return self.point_id, self.last_date, "stated"


MeterData = Registers | Curve | Statement


class Cancellation(NamedTuple):
    """A `CancelledDay`."""

    point_id: int
    day: date
    of_curve: bool
    sent_at: datetime | None = None

    @property
    def key(self) -> Key:
        return self.point_id, self.day, self.of_curve


def cancellation_key(data: MeterData) -> Key:
    """That of the cancellation which would withdraw it. None has that of a customer's own reading."""
    is_the_customers = data.kind == ReadingKind.SELF and not data.sent_at
    return () if is_the_customers else (*data.key[:2], isinstance(data, Curve))


def figures(data: MeterData) -> str:
    if not (bands := data.bands) and not isinstance(data, Curve):
        return number(data.total)
    return " · ".join(
        f"{band} {number(value)}" for band, value in zip(METERED_BANDS, bands or (), strict=True)
    )
