"""A year's cost at the rates of one month."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from pricing.consumption import Consumption
from pricing.errors import InvalidInput
from pricing.extras import Occurrence
from pricing.lines import Group, Line
from pricing.money import NO_EUROS, ZERO, cents, volume_up_to
from pricing.month import PricedMonth, SupplyMonth, price_month
from pricing.periods import add_months, month_of
from pricing.profiles import month_share, split_like, typical_bands
from pricing.rates import RateKey, Rates
from pricing.rules import Condition, Event
from pricing.supply import Supply
from pricing.terms import AppliedTerms, Terms


@dataclass(frozen=True)
class YearEstimate:
    """Sums are taken before rounding, or twelve roundings of each line would show."""

    months: tuple[PricedMonth, ...]

    @cached_property
    def lines(self) -> list[Line]:
        return [line for month in self.months for line in month.lines]

    @property
    def rate_keys(self) -> frozenset[RateKey]:
        return frozenset(lookup.key for month in self.months for lookup in month.lookups)

    def cost_of(self, wanted: Callable[[Line], bool]) -> Decimal:
        return cents(_exact(filter(wanted, self.lines)))

    def by_group(self) -> dict[Group, Decimal]:
        return {group: cents(_exact(line for line in self.lines if line.group is group)) for group in Group}

    def by_code(self) -> dict[str, Decimal]:
        codes = dict.fromkeys(line.code for line in self.lines)
        return {code: cents(_exact(line for line in self.lines if line.code == code)) for code in codes}

    @property
    def before_taxes(self) -> Decimal:
        return self.cost_of(lambda line: line.group is not Group.EXCISE)

    @property
    def before_vat(self) -> Decimal:
        return cents(_exact(self.lines))

    @property
    def vat(self) -> Decimal:
        return cents(
            sum((line.quantity * line.unit_price * (line.vat_rate or 0) for line in self.lines), NO_EUROS)
        )

    @property
    def total(self) -> Decimal:
        return self.before_vat + self.vat

    @property
    def rests_on_example(self) -> bool:
        return any(line.formula.rests_on_example for line in self.lines)


def estimate_year(
    *,
    terms: Terms,
    supply: Supply,
    yearly_consumption: Decimal,
    month: date,
    rates: Rates | Sequence[Rates],
    first_supply_month: int = 1,
    band_shares: tuple[Decimal, ...] | None = None,
    conditions: frozenset[Condition] = frozenset(),
    start: Event | None = None,
) -> YearEstimate:
    """Twelve supply months, each priced as if it were `month`, so that only the terms move with time.

    Twelve sets of rates, each with its own index values for `month`, give a forward curve.
    """
    if yearly_consumption < 0:
        raise InvalidInput(f"the yearly consumption cannot be negative, but is {yearly_consumption}")
    period = month_of(month)
    shares = list(
        accumulate(month_share(supply, yearly_consumption, add_months(month, n).month) for n in range(12))
    )
    months = []
    used = ZERO
    for elapsed, share in enumerate(shares):
        total = volume_up_to(yearly_consumption, share, shares[-1]) - used
        bands = typical_bands(supply, total)
        priced = price_month(
            SupplyMonth(
                period=period,
                supply=supply,
                terms=(
                    AppliedTerms(terms, period, add_months(period.start, 1 - first_supply_month - elapsed)),
                ),
                consumption=Consumption(
                    total,
                    split_like(total, band_shares) if bands and band_shares else bands,
                    used_in_supply_year=used,
                    used_in_calendar_year=used,
                ),
                conditions=conditions,
                occurrences=(Occurrence(start, period.start),) if start and not elapsed else (),
            ),
            rates if isinstance(rates, Rates) else rates[elapsed],
        )
        months.append(priced)
        used += total
    return YearEstimate(tuple(months))


def _exact(lines: Iterable[Line]) -> Decimal:
    return sum((line.quantity * line.unit_price for line in lines), NO_EUROS)
