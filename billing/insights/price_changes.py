"""The price changes that a contract already holds: steps, expiring discounts and announced terms."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.utils import timezone

from billing.insights.consumption import monthly_use
from offers.assumptions import assumptions, current_outlook, why_no_estimate
from offers.line_names import line_name
from offers.models import OfferVersion
from pricing.errors import PricingError
from pricing.estimate import YearEstimate
from pricing.money import NO_EUROS, ZERO
from pricing.periods import Period, add_months, supply_months
from pricing.rates import RateKey
from pricing.rules import OneOffFee, PercentDiscount, Rule
from pricing.sale import applies
from pricing.terms import AppliedTerms, Terms
from subscriptions.models import Contract

MONTHS_AHEAD = 24


class Stretch(NamedTuple):
    version: OfferVersion
    applied: AppliedTerms


class Step(NamedTuple):
    """The charges in force from a day on, as if they held for ever."""

    day: date
    version: OfferVersion
    terms: Terms


class ChargeChange(NamedTuple):
    """What a charge comes to in a year, before VAT. A discount is below zero."""

    name: str
    before: Decimal
    after: Decimal


@dataclass(frozen=True, kw_only=True)
class PriceChange:
    day: date
    new_version: OfferVersion | None  # none for a step inside the same terms
    yearly_effect: Decimal | None  # with VAT; none if it cannot be estimated
    charges: tuple[ChargeChange, ...] = ()
    rests_on_example: bool = False
    problem: str = ""


@dataclass(frozen=True)
class PricesAhead:
    yearly_consumption: Decimal | None
    changes: list[PriceChange]
    assumptions: list[str]


def prices_ahead(contract: Contract, now: datetime) -> PricesAhead:
    """Each change's effect on a year at the customer's consumption, with the rates held as they are."""
    today = timezone.localdate(now)
    yearly, steps = yearly_consumption(contract, today), list(_steps(contract, today))
    if len(steps) < 2:
        return PricesAhead(yearly, [], [])
    outlook = current_outlook(at=now)

    def year_on(step: Step) -> YearEstimate:
        return outlook.estimate(
            step.terms, contract.supply, yearly or 0, first_supply_month=13, conditions=contract.conditions
        )

    changes = []
    keys: frozenset[RateKey] = frozenset()
    for old, new in pairwise(steps):
        change = PriceChange(
            day=new.day, new_version=None if new.version == old.version else new.version, yearly_effect=None
        )
        try:
            before, after = year_on(old), year_on(new)
        except PricingError as error:
            changes.append(replace(change, problem=why_no_estimate(error)))
            continue
        keys |= before.rate_keys | after.rate_keys
        changes.append(
            replace(
                change,
                yearly_effect=after.total - before.total,
                charges=tuple(_changed_charges(before, after)),
                rests_on_example=before.rests_on_example or after.rests_on_example,
            )
        )
    return PricesAhead(yearly, changes, assumptions(outlook, keys))


def next_change_date(contract: Contract, today: date) -> date | None:
    """Reads no rates, and makes no query on a contract from `contracts_of`."""
    steps = _steps(contract, today)
    next(steps, None)
    return next((step.day for step in steps), None)


def yearly_consumption(contract: Contract, today: date) -> Decimal | None:
    """That of the last twelve whole months or, with fewer, what the customer declared."""
    recent = monthly_use([contract], Period(add_months(today, -24), today))[contract.pk]
    whole = [each.total for each in recent if each.is_complete and each.month >= contract.start_date][-12:]
    if len(whole) < 12 and contract.yearly_consumption:
        return Decimal(contract.yearly_consumption)
    return (sum(whole, ZERO) * 12 / len(whole)).to_integral_value() if whole else None


def stretches_of(contract: Contract) -> Iterator[Stretch]:
    """The contract's terms, with the loss of discounts that an expiry will bring but has not yet written."""
    for row in contract.terms.all():
        version, period = row.version, row.period
        terms = version.terms if row.with_discounts else version.terms.without_discounts
        expiry = None if version.renewal_months else row.expiry_after(period.start)
        if row.with_discounts and expiry and expiry < period.end:
            yield Stretch(version, AppliedTerms(terms, Period(period.start, expiry), row.counted_from_date))
            terms, period = terms.without_discounts, Period(expiry, period.end)
        yield Stretch(version, AppliedTerms(terms, period, row.counted_from_date))


def _steps(contract: Contract, today: date) -> Iterator[Step]:
    """Today's charges first, then those of each day on which they differ."""
    if contract.status not in Contract.LIVE:
        return
    ahead = Period(today, min(contract.period.end, add_months(today, MONTHS_AHEAD)))
    supply, conditions, last = contract.supply, contract.conditions, None
    for version, (terms, period, counted_from) in stretches_of(contract):
        if not (days := period.overlap(ahead)):
            continue
        spans = [
            (rule, supply_months(counted_from, rule.first_month, rule.last_month))
            for rule in terms.rules
            if not isinstance(rule, OneOffFee) and applies(rule, supply, conditions)
        ]
        for day in sorted({days.start, *(edge for _, span in spans for edge in span if days.covers(edge))}):
            rules = tuple(
                replace(rule, first_month=1, last_month=None) for rule, span in spans if span.covers(day)
            )
            if set(rules) != last:
                last = set(rules)
                yield Step(day, version, Terms(terms.commodity, _without_orphans(rules)))


def _without_orphans(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """A percentage off a charge that is not in force takes nothing off."""
    codes = {rule.code for rule in rules}
    return tuple(rule for rule in rules if not isinstance(rule, PercentDiscount) or rule.of in codes)


def _changed_charges(before: YearEstimate, after: YearEstimate) -> Iterator[ChargeChange]:
    old, new = before.by_code(), after.by_code()
    labels = {line.code: line.label for line in (*before.lines, *after.lines)}
    for code, label in labels.items():
        amounts = old.get(code, NO_EUROS), new.get(code, NO_EUROS)
        if amounts[0] != amounts[1]:
            yield ChargeChange(line_name(code, label), *amounts)
