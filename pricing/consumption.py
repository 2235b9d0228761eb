from dataclasses import dataclass
from decimal import Decimal

from pricing.errors import InvalidInput
from pricing.money import ZERO

ByBand = tuple[Decimal, Decimal, Decimal]


@dataclass(frozen=True, slots=True)
class Consumption:
    """kWh or Smc in one month, and how much came before it where brackets or thresholds count."""

    total: Decimal
    bands: ByBand | None = None  # F1, F2, F3
    peak: Decimal | None = None  # kWh in Terna's peak hours, for capacity charges from 55 kW
    used_in_supply_year: Decimal = ZERO
    used_in_calendar_year: Decimal = ZERO

    def __post_init__(self) -> None:
        lowest = min(self.total, self.used_in_supply_year, self.used_in_calendar_year, *(self.bands or ()))
        if lowest < 0:
            raise InvalidInput(f"consumption cannot be negative, but one figure is {lowest}")
        if self.bands and sum(self.bands) != self.total:
            raise InvalidInput(f"the bands add up to {sum(self.bands)}, not to the total of {self.total}")
        if self.peak is not None and not 0 <= self.peak <= self.total:
            raise InvalidInput(
                f"peak-hour consumption of {self.peak} is not part of the total of {self.total}"
            )
