from datetime import date
from decimal import Decimal

from metering.meter_data import Registers


def reading(contract, day, value, **fields):
    """`value` is one register, or a tuple of F1, F2 and F3."""
    bands = tuple(map(Decimal, value)) if isinstance(value, tuple) else None
    total = sum(bands) if bands else Decimal(value)
    return Registers(contract.point_id, date.fromisoformat(day), total, bands, **fields)


def months_of(contract):
    return {
        f"{each.month:%m}": f"{each.total.normalize():f} {each.kind} {each.covered_days}"
        for each in contract.consumption.order_by("month")
    }
