"""What becomes of an association's money at the end of a year. Arithmetic only."""

from decimal import Decimal
from typing import NamedTuple

from pricing.money import NO_EUROS


class Outcome(NamedTuple):
    to_association: Decimal
    to_fallback: Decimal
    carried: Decimal


def settle_year(
    *, carried_in: Decimal, accrued: Decimal, accrued_year_before: Decimal, threshold: Decimal
) -> Outcome:
    """Each year's amount waits through two more years for the total to reach the threshold.

    A year below zero, from credit notes, comes off the oldest money first and then off later years.
    """
    total = carried_in + accrued
    if total >= threshold:
        return Outcome(total, NO_EUROS, NO_EUROS)
    may_wait = max(accrued, NO_EUROS) + max(accrued_year_before, NO_EUROS)
    carried = min(total, may_wait)
    return Outcome(NO_EUROS, total - carried, carried)
