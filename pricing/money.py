"""Rounding. Always half-up (away from zero), so that a reversal is the exact negative of its line."""

from decimal import ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
NO_EUROS = Decimal("0.00")

_CENT = Decimal("0.01")
_THOUSANDTH = Decimal("0.001")
_TEN_THOUSANDTH = Decimal("0.0001")
_MILLIONTH = Decimal("0.000001")


def cents(value: Decimal) -> Decimal:
    return value.quantize(_CENT, ROUND_HALF_UP) or NO_EUROS  # never -0.00


def six_places(value: Decimal) -> Decimal:
    return value.quantize(_MILLIONTH, ROUND_HALF_UP)


def volume(value: Decimal) -> Decimal:
    """kWh and Smc, to the three decimals that meters report."""
    return value.quantize(_THOUSANDTH, ROUND_HALF_UP)


def twelfth(yearly: Decimal) -> Decimal:
    return (yearly / 12).quantize(_TEN_THOUSANDTH, ROUND_HALF_UP)


def volume_up_to(quantity: Decimal, part: Decimal | int, whole: Decimal | int) -> Decimal:
    """The first `part` in `whole` of a quantity. Differences of these add up to it exactly."""
    return quantity if part == whole else volume(quantity * part / whole)
