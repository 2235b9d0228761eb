"""Why some months cost more than others: the older are repriced into the newer, one factor at a time.

Each step is priced on the steps before it, so the parts add up to the whole difference. Every part includes
the excise and VAT that it brings with it; `TAXES` is only a change in their rates.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from pricing.errors import PricingError
from pricing.lines import Line
from pricing.money import ZERO
from pricing.month import SupplyMonth, price_month
from pricing.moving import move_rates, move_terms
from pricing.periods import month_of, months_between
from pricing.rates import Index, Rate, RateKey, Rates


class Factor(StrEnum):
    """In the order of the steps. Terms come last, since new terms may read rates that the old never did."""

    DAYS = "days"
    CONSUMPTION = "consumption"
    BRACKETS = "brackets"  # how much of the year's brackets earlier months had filled
    MARKET = "market"
    REGULATED = "regulated"
    TAXES = "taxes"
    TERMS = "terms"  # the offer, the supply month, the customer's choices, power and use


class RatedMonth(NamedTuple):
    month: SupplyMonth
    rates: Rates  # at least those that priced it


def attribute(before: Sequence[RatedMonth], after: Sequence[RatedMonth]) -> dict[Factor, Decimal]:
    """Unrounded euros with VAT, leaving out fees, bonus and canone. Months are paired from the last."""
    parts = dict.fromkeys(Factor, ZERO)
    pairs = list(zip(reversed(before), reversed(after), strict=False))
    steps = [
        *(_walk(old, new) for old, new in pairs),
        *(_whole_month(old, -1) for old in before[: len(before) - len(pairs)]),
        *(_whole_month(new, 1) for new in after[: len(after) - len(pairs)]),
    ]
    for factor, amount in chain.from_iterable(steps):
        parts[factor] += amount
    return parts


def with_vat(lines: Iterable[Line]) -> Decimal:
    return sum((line.amount * (1 + (line.vat_rate or 0)) for line in lines), ZERO)


def energy_only(month: SupplyMonth) -> SupplyMonth:
    return replace(month, occurrences=(), bonuses=(), canone=None)


def _cost(month: SupplyMonth, rates: Rates) -> Decimal:
    return with_vat(price_month(energy_only(month), rates).lines)


def _whole_month(rated: RatedMonth, sign: int) -> Iterator[tuple[Factor, Decimal]]:
    """A month that only one side has: its fixed charges are for the days, the rest for consumption."""
    month, used = rated.month, rated.month.consumption
    nothing = replace(used, total=ZERO, bands=used.bands and (ZERO, ZERO, ZERO), peak=used.peak and ZERO)
    fixed = _cost(replace(month, consumption=nothing), rated.rates)
    yield Factor.DAYS, sign * fixed
    yield Factor.CONSUMPTION, sign * (_cost(*rated) - fixed)


def _walk(old: RatedMonth, new: RatedMonth) -> Iterator[tuple[Factor, Decimal]]:
    moved, cost = _moved(old, new), _cost(*old)
    taken: set[Factor] = set()
    while step := _next_step(moved, new, taken):
        factor, reached = step
        # Between whole months, the calendar matters only to a change of terms inside one.
        are_whole = all(each.month.period == month_of(each.month.period.start) for each in (old, new))
        yield Factor.TERMS if factor is Factor.DAYS and are_whole else factor, reached - cost
        taken.add(factor)
        cost = reached
    # Nothing, unless the two sets of terms have so little in common that no single step can be priced.
    yield Factor.TERMS, _cost(*new) - cost


def _next_step(old: RatedMonth, new: RatedMonth, taken: set[Factor]) -> tuple[Factor, Decimal] | None:
    """A step that cannot be priced yet waits: a meter read by band needs bands, for instance."""
    for factor in Factor:
        if factor not in taken:
            try:
                return factor, _cost(*_mixed(old, new, taken | {factor}))
            except PricingError:
                continue
    return None


def _moved(old: RatedMonth, new: RatedMonth) -> RatedMonth:
    """The old month's terms, consumption and rates, on the new month's days."""
    period = new.month.period
    months = months_between(old.month.period.start, period.start)
    was_invoiced, is_invoiced = (each.month.invoice_date or each.month.period.last_day for each in (old, new))
    vat = [
        rate._replace(period=month_of(is_invoiced))
        for rate in old.rates
        if _is_vat(rate.key) and rate.period.covers(was_invoiced)
    ]
    others = [rate for rate in move_rates(old.rates, months) if not _is_vat(rate.key)]
    terms = move_terms(old.month.terms, months, period)
    month = replace(old.month, period=period, terms=terms, invoice_date=is_invoiced)
    return RatedMonth(month, Rates([*vat, *others]))


def _mixed(old: RatedMonth, new: RatedMonth, taken: set[Factor]) -> RatedMonth:
    def side(factor: Factor) -> SupplyMonth:
        return (new if factor in taken else old).month

    counted = side(Factor.BRACKETS).consumption
    consumption = replace(
        side(Factor.CONSUMPTION).consumption,
        used_in_supply_year=counted.used_in_supply_year,
        used_in_calendar_year=counted.used_in_calendar_year,
    )
    rates: list[Rate] = []
    for key in {rate.key for each in (old, new) for rate in each.rates}:
        first, second = (new, old) if _factor_of(key) in taken else (old, new)
        rates += first.rates.history(key) or second.rates.history(key)
    return RatedMonth(replace(side(Factor.TERMS), consumption=consumption), Rates(rates))


def _factor_of(key: RateKey) -> Factor:
    if key.name in list(Index):
        return Factor.MARKET
    is_tax = _is_vat(key) or key.name.startswith(("accisa_", "addizionale_"))
    return Factor.TAXES if is_tax else Factor.REGULATED


def _is_vat(key: RateKey) -> bool:
    return key.name.startswith("iva_")
