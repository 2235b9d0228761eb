"""Made-up but lifelike meter data, the same for the same point and day."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from metering.meter_data import Curve, Registers
from pricing.bands import bands_of_day
from pricing.money import ZERO
from pricing.periods import DAY, Period, month_of
from pricing.profiles import month_share, typical_bands
from subscriptions.models import Contract

# Percent of an average month, January to December, and of an average hour at home.
_SEASONS = (115, 105, 98, 88, 85, 98, 120, 104, 90, 90, 97, 110)
_HOURS = (
    *(55, 45, 42, 42, 42, 50, 85, 135, 110, 85, 80, 85),
    *(120, 130, 100, 85, 90, 115, 150, 195, 205, 165, 115, 74),
)


def month_end_readings(contract: Contract, days: Period) -> Iterator[Registers]:
    """One on the eve of the first day, and one at the end of each month."""
    supply, yearly = contract.supply, Decimal(contract.yearly_consumption or 0)
    total = Decimal(Random(contract.point.code).randrange(1000, 9000))
    bands = typical_bands(supply, total)
    yield Registers(contract.point_id, days.start - DAY, total, bands)
    for part in days.by_month():
        season = _SEASONS[part.start.month - 1] if supply.commodity == "electricity" else 100
        share = month_share(supply, yearly, part.start.month) * part.days / month_of(part.start).days
        luck = Random(f"{contract.point.code}{part.month}").randint(90, 110)
        used = (yearly * share * season * luck / 10_000).to_integral_value()
        total += used
        if bands and (more := typical_bands(supply, used)):
            bands = bands[0] + more[0], bands[1] + more[1], bands[2] + more[2]
        yield Registers(contract.point_id, part.last_day, total, bands)


def curves_and_readings(contract: Contract, days: Period) -> tuple[list[Curve], list[Registers]]:
    """A quarter-hour meter's curves, and month-end readings that agree with them."""
    usual_quarter = (contract.yearly_consumption or 0) * 1000 // (365 * 96)
    curves, bands = [], (Decimal(1200), Decimal(1100), Decimal(1400))
    readings = [Registers(contract.point_id, days.start - DAY, sum(bands, ZERO), bands)]
    for day in days.each_day():
        luck, season = Random(f"{contract.point.code}{day}"), _SEASONS[day.month - 1]
        quarters = range(4 * len(bands_of_day(day)))
        watt_hours = [
            usual_quarter * season * _HOURS[each // 4 % 24] * luck.randint(40, 160) // 10**6
            for each in quarters
        ]
        curves.append(Curve(contract.point_id, day, watt_hours))
        f1, f2, f3 = curves[-1].bands
        bands = bands[0] + f1, bands[1] + f2, bands[2] + f3
        if (day + DAY).day == 1:
            readings.append(Registers(contract.point_id, day, sum(bands, ZERO), bands))
    return curves, readings
