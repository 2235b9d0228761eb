"""When a bill is due to be issued."""

from datetime import date, timedelta
from decimal import Decimal

from offers.models import OfferVersion
from pricing.periods import add_months, months_between
from pricing.supply import ElectricitySupply, Supply

ISSUE_WITHIN = timedelta(days=45)  # of the last day billed
CLOSING_WITHIN = {True: timedelta(days=40), False: timedelta(days=34)}  # digital, and on paper


def months_per_bill(version: OfferVersion, supply: Supply, yearly_consumption: int | None) -> int:
    if version.billing_frequency == OfferVersion.Frequency.MONTHLY:
        return 1
    if isinstance(supply, ElectricitySupply):
        return 2 if supply.is_household or (supply.available_kw or supply.power_kw) <= Decimal("16.5") else 1
    # At exactly 500 or 5,000 Smc, or with no figure, the more frequent reading: billing more often is allowed.
    if yearly_consumption is None or yearly_consumption >= 5000:
        return 1
    return 2 if yearly_consumption >= 500 else 4


def last_cycle_end(start_date: date, months: int, by: date) -> date:
    """Cycles count from the month in which the supply starts, which spreads bills over the year."""
    elapsed = months_between(start_date, by)
    return add_months(start_date.replace(day=1), elapsed - elapsed % months)


def late_bill_indemnity(days_late: int) -> Decimal:
    """The TIF's automatic indemnity for a periodic bill, in euros."""
    if days_late <= 0:
        return Decimal(0)
    if days_late <= 45:
        return Decimal(6 + 2 * max(0, -((10 - days_late) // 5)))
    return Decimal(40 if days_late <= 90 else 60)


def late_closing_indemnity(days_late: int) -> Decimal:
    """4 € for the first ten days and 2 € for each further ten, up to 22 €."""
    return Decimal(min(22, 4 + 2 * ((days_late - 1) // 10)) if days_late > 0 else 0)


def time_bar_date(issue_date: date) -> date:
    """Consumption before this day should have been billed more than two years ago."""
    return add_months(issue_date, -24) - ISSUE_WITHIN
