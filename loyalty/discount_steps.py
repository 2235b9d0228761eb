"""Discounts that grow with the months of supply, such as the Sconto Fedeltà, read from a contract's terms."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from offers.line_names import line_name
from pricing.periods import Period, supply_months
from pricing.rules import PercentDiscount
from pricing.sale import applies
from subscriptions.models import Contract
from subscriptions.queries import terms_on


class Step(NamedTuple):
    percent: Decimal
    period: Period


class Ladder(NamedTuple):
    contract: Contract
    rule: PercentDiscount  # of the first step, for its name and what it is taken off
    steps: list[Step]
    current: Step | None  # none before the supply starts
    next: Step | None  # none at the top, or if the supply or these terms end first

    @property
    def name(self) -> str:
        return line_name(self.rule.code, self.rule.label)

    @property
    def taken_off(self) -> str:
        return line_name(self.rule.of)


def ladders_of(contract: Contract, today: date) -> Iterator[Ladder]:
    terms = terms_on(contract, today)
    if contract.status not in Contract.LIVE or not terms.with_discounts:
        return
    by_code: dict[str, list[PercentDiscount]] = {}
    for rule in sorted(terms.version.terms.rules, key=lambda rule: rule.first_month):
        if isinstance(rule, PercentDiscount) and applies(rule, contract.supply, contract.conditions):
            by_code.setdefault(rule.code, []).append(rule)
    end = min(terms.period.end, contract.period.end)
    for rules in by_code.values():
        if len(rules) > 1:
            steps = [
                Step(rule.percent, supply_months(terms.counted_from_date, rule.first_month, rule.last_month))
                for rule in rules
            ]
            current = next((step for step in steps if step.period.covers(today)), None)
            coming = next((step for step in steps if today < step.period.start < end), None)
            yield Ladder(contract, rules[0], steps, current, coming)
