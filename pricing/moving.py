"""Terms and rates moved to another month, to ask what one month would have cost on another's."""

from collections.abc import Iterator, Sequence
from datetime import date

from pricing.periods import Period, add_months
from pricing.rates import Rate, Rates
from pricing.terms import AppliedTerms


def move_terms(terms: Sequence[AppliedTerms], months: int, onto: Period) -> tuple[AppliedTerms, ...]:
    """Each keeps its supply month. The first and the last stretch, if need be, to cover the period."""
    edges = [date.min, *(add_months(each.period.start, months) for each in terms[1:]), date.max]
    return tuple(
        AppliedTerms(each.terms, days, min(add_months(each.counted_from, months), days.start))
        for each, start, end in zip(terms, edges, edges[1:], strict=False)
        if (days := Period(start, end).overlap(onto))
    )


def move_rates(rates: Rates, months: int) -> Iterator[Rate]:
    for rate in rates:
        start, end = (
            edge if edge in (date.min, date.max) else add_months(edge, months) for edge in rate.period
        )
        if start < end:
            yield rate._replace(period=Period(start, end))
