"""The one pricing function. Quotes, comparison sheets, instalments, bills and ricalcoli all call it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pricing.consumption import Consumption
from pricing.errors import InvalidInput
from pricing.extras import Bonus, Canone, Occurrence, bonus_lines, canone_lines, fee_lines
from pricing.lines import Line, Totals
from pricing.periods import Period, month_of
from pricing.quantities import Quantities
from pricing.rates import Lookup, RateReader, Rates
from pricing.regulated import regulated_prices
from pricing.rules import Condition
from pricing.sale import sale_prices
from pricing.supply import GasSupply, Supply
from pricing.taxes import excise_for, vat_for
from pricing.terms import AppliedTerms

_LARGE_CONSUMER = 1_200_000


@dataclass(frozen=True, slots=True, kw_only=True)
class SupplyMonth:
    """Everything but the rates that decides what one supply owes for one calendar month."""

    period: Period  # the days supplied
    supply: Supply
    terms: tuple[AppliedTerms, ...]  # in order of time
    consumption: Consumption
    conditions: frozenset[Condition] = frozenset()
    invoice_date: date | None = None  # decides the VAT rates; the last day supplied, if not given
    occurrences: tuple[Occurrence, ...] = ()
    bonuses: tuple[Bonus, ...] = ()
    canone: Canone | None = None


@dataclass(frozen=True, slots=True)
class PricedMonth:
    lines: list[Line]
    lookups: frozenset[Lookup]
    vat_rate: Decimal  # on whatever is not consumption

    @property
    def totals(self) -> Totals:
        return Totals.of(self.lines)


def price_month(month: SupplyMonth, rates: Rates) -> PricedMonth:
    """The month's lines. Raises a `PricingError` that names the cause rather than guess at anything."""
    _check(month)
    period, supply = month.period, month.supply
    price_lists = [
        sale_prices(applied, period, supply, month.consumption, month.conditions, rates)
        for applied in month.terms
    ]
    price_lists.append(regulated_prices(supply, period, month.terms[-1].terms.pcs_adjusted, rates))
    excise = excise_for(supply, period, rates)
    price_lists.append(excise.price_list)
    for each in price_lists:
        each.check_reaches(month.consumption.used_in_calendar_year + month.consumption.total)
    vat = vat_for(supply, month.invoice_date or period.last_day, rates)

    quantities = Quantities(period, supply, month.consumption, excise.exemption, vat)
    lines = quantities.lines(price for each in price_lists for price in each.prices)

    reader = RateReader(rates)
    for occurrence in month.occurrences:
        lines += fee_lines(occurrence, month.terms, supply, month.conditions, vat.on_the_rest)
    for bonus in month.bonuses:
        lines += bonus_lines(bonus, period, vat.on_the_rest, reader)
    if month.canone:
        lines += canone_lines(month.canone, period, reader)
    lookups = vat.lookups.union(reader.lookups, *(each.lookups for each in price_lists))
    return PricedMonth(lines, lookups, vat.on_the_rest)


def _check(month: SupplyMonth) -> None:
    period, is_gas = month.period, isinstance(month.supply, GasSupply)
    if not period.start < period.end <= month_of(period.start).end:
        raise InvalidInput("the days supplied must be one or more, inside one calendar month")
    if month.consumption.total + month.consumption.used_in_calendar_year * is_gas > _LARGE_CONSUMER:
        raise InvalidInput(
            "above 1,200,000 kWh a month or Smc a year other excise rules apply, which are not built in"
        )
    if is_gas and any(bonus.daily_amount is None for bonus in month.bonuses):
        raise InvalidInput("a bonus sociale on gas needs a daily amount, not a household size")
    covered_to = period.start
    for applied in month.terms:
        if applied.terms.commodity is not month.supply.commodity:
            raise InvalidInput(
                f"the offer is for {applied.terms.commodity}, the supply is {month.supply.commodity}"
            )
        if days := applied.period.overlap(period):
            if days.start < covered_to:
                raise InvalidInput(f"two sets of terms apply on {days.start}")
            if days.start > covered_to:
                break
            covered_to = days.end
    if covered_to < period.end:
        raise InvalidInput(f"no terms apply on {covered_to}")
