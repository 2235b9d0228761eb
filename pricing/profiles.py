"""How a year's consumption is spread over months and bands, by Portale Offerte's conventions."""

from decimal import Decimal

from pricing.consumption import ByBand
from pricing.money import volume_up_to
from pricing.supply import ElectricitySupply, GasSupply, Meter, Supply


def _percentages(text: str) -> tuple[Decimal, ...]:
    return tuple(Decimal(each) / 100 for each in text.split())


HOUSEHOLD_BANDS = _percentages("33 31 36")
BUSINESS_BANDS = _percentages("44 24 32")

# January to December, thermal year 2025/26.
_HEATING_ZONE_E = _percentages("24.2610 17.5033 10.9498 4.8318 0 0 0 0 0 5.5195 14.8852 22.0495")
_COOKING_AND_HOT_WATER = _percentages(
    "13.4956 11.2629 11.1006 7.5420 6.2026 5.4660 5.1314 5.2407 5.9103 7.2982 9.1423 12.2075"
)
# Our own assumption, for estimates only: a home's gas up to this much a year is not for heating.
_SMC_WITHOUT_HEATING = Decimal(300)


def month_share(supply: Supply, yearly: Decimal, month: int) -> Decimal:
    """The part of a year's consumption that falls in a month (1 to 12): flat for electricity."""
    if not isinstance(supply, GasSupply):
        return Decimal(1) / 12
    heating = max(yearly - _SMC_WITHOUT_HEATING, Decimal(0)) / yearly if yearly else Decimal(0)
    return heating * _HEATING_ZONE_E[month - 1] + (1 - heating) * _COOKING_AND_HOT_WATER[month - 1]


def typical_bands(supply: Supply, total: Decimal) -> ByBand | None:
    if not isinstance(supply, ElectricitySupply) or supply.meter is Meter.SINGLE:
        return None
    return split_like(total, HOUSEHOLD_BANDS if supply.is_household else BUSINESS_BANDS)


def split_like(total: Decimal, pattern: tuple[Decimal, ...]) -> ByBand:
    """Three bands in the pattern's proportions that add up to the total exactly."""
    f1 = volume_up_to(total, pattern[0], sum(pattern))
    f1_and_f2 = volume_up_to(total, pattern[0] + pattern[1], sum(pattern))
    return f1, f1_and_f2 - f1, total - f1_and_f2
