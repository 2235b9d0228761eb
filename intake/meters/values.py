"""What a file of meter data holds. `supply_code` is a POD or a PDR, or empty if the file names none."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from intake.clock import slot_start
from intake.errors import Problem


class Kind(StrEnum):
    ACTUAL = "actual"
    SELF = "self"
    ESTIMATE = "estimate"


class MeterChange(StrEnum):
    REMOVED = "removed"
    INSTALLED = "installed"


@dataclass(frozen=True, slots=True)
class CurveDay:
    """kWh in each quarter-hour as they elapsed: 96 values, or 92 or 100 when the clocks change."""

    supply_code: str
    day: date
    kwh: tuple[Decimal, ...]
    kind: Kind = Kind.ACTUAL
    is_correction: bool = False
    sent_at: datetime | None = None

    def slots(self) -> Iterator[tuple[datetime, Decimal]]:
        """Each quarter-hour's start, in UTC, and its kWh."""
        return ((slot_start(self.day, position, 15), kwh) for position, kwh in enumerate(self.kwh))


@dataclass(frozen=True, slots=True)
class Reading:
    """Cumulative registers as the meter shows them.

    Electricity has `F1`, `F2` and `F3`, or `F0`. Gas has `m3`, and `converter` if one is fitted.
    `multiplier` is Ka or the gas coefficient C, where the file gives it; it has not been applied.
    """

    supply_code: str
    day: date
    registers: dict[str, Decimal]
    kind: Kind = Kind.ACTUAL
    meter_serial: str = ""
    meter_change: MeterChange | None = None
    multiplier: Decimal | None = None
    digits: int | None = None
    is_correction: bool = False
    sent_at: datetime | None = None
    row: int | None = field(default=None, compare=False)  # in a plain table


@dataclass(frozen=True, slots=True)
class PeriodConsumption:
    """kWh by band that the distributor states for a period, with no readings behind them."""

    supply_code: str
    start_date: date
    end_date: date  # excluded
    kwh: dict[str, Decimal]
    kind: Kind = Kind.ACTUAL
    is_correction: bool = False
    sent_at: datetime | None = None


@dataclass(frozen=True, slots=True)
class Cancellation:
    """The distributor withdraws the curves of a period, or else the reading of a day."""

    supply_code: str
    start_date: date
    end_date: date  # excluded
    of_curves: bool
    sent_at: datetime | None = None


@dataclass(frozen=True, slots=True)
class MeterFile:
    """Apply `cancellations` to stored data first: what they withdraw from this upload is already gone."""

    curves: tuple[CurveDay, ...] = ()
    readings: tuple[Reading, ...] = ()
    consumptions: tuple[PeriodConsumption, ...] = ()
    cancellations: tuple[Cancellation, ...] = ()
    notes: tuple[Problem, ...] = ()


Entry = CurveDay | Reading | PeriodConsumption | Cancellation | Problem
