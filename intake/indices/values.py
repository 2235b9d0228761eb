"""What a file of market prices holds."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from intake.errors import Problem
from intake.rate_columns import PER_KWH, PER_SMC, Origin

UNITS = {"PUN": PER_KWH, "PSV": PER_SMC, "GO": PER_KWH}


@dataclass(frozen=True, slots=True)
class IndexValue:
    """In EUR/kWh, or EUR/Smc for PSV. `month` is its first day. Only PUN has a band; F0 is all hours."""

    index: str
    month: date
    band: str
    value: Decimal
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True, slots=True)
class PriceSlot:
    start_at: datetime  # in UTC
    minutes: int
    eur_per_mwh: Decimal


@dataclass(frozen=True, slots=True)
class PriceDay:
    """A day's PUN at one resolution. Days may differ in theirs: weigh a mean by `minutes`."""

    day: date
    slots: tuple[PriceSlot, ...]
    is_complete: bool


@dataclass(frozen=True, slots=True)
class IncompleteMonth:
    index: str
    month: date
    missing_dates: tuple[date, ...]


@dataclass(frozen=True, slots=True)
class IndexFile:
    values: tuple[IndexValue, ...] = ()
    price_days: tuple[PriceDay, ...] = ()
    incomplete_months: tuple[IncompleteMonth, ...] = ()
    notes: tuple[Problem, ...] = ()

    def complete_pun_months(self) -> dict[date, list[PriceSlot]]:
        """The slots of each month that lacks none, ready to be averaged by band."""
        incomplete = {gap.month for gap in self.incomplete_months if gap.index == "PUN"}
        months: dict[date, list[PriceSlot]] = {}
        for price_day in self.price_days:
            if (month := price_day.day.replace(day=1)) not in incomplete:
                months.setdefault(month, []).extend(price_day.slots)
        return months
