"""Mistakes in a set of rules that pricing would bill without complaint: free energy, and double charges."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, product
from typing import NamedTuple

from pricing.money import ZERO
from pricing.rules import Component, Condition, OneOffFee, PassThrough, Rule, UnitRule
from pricing.terms import Terms


class Situation(NamedTuple):
    supply_month: int
    used_in_year: Decimal
    available_kw: Decimal
    conditions: frozenset[Condition]


def first_unpriced(terms: Terms) -> Situation | None:
    """The first situation in which no rule puts a price on a kWh or Smc."""
    prices = [rule for rule in terms.rules if _prices_energy(rule)]
    return next(
        (each for each in _situations(prices) if not any(_covers(rule, each) for rule in prices)), None
    )


def charged_twice(terms: Terms) -> list[Rule]:
    """The later of any two rules for the same charge that can apply at once."""
    return [
        later
        for earlier, later in combinations(terms.rules, 2)
        if _charge(earlier) == _charge(later)
        and any(_covers(earlier, each) and _covers(later, each) for each in _situations([earlier, later]))
    ]


def _prices_energy(rule: Rule) -> bool:
    if isinstance(rule, PassThrough):
        return rule.component is Component.PE
    return isinstance(rule, UnitRule) and not rule.is_discount


def _charge(rule: Rule) -> tuple[str, str]:
    return rule.code, rule.event if isinstance(rule, OneOffFee) else ""


def _situations(rules: list[Rule]) -> Iterator[Situation]:
    """One for each stretch between the rules' limits."""
    months = {1} | {edge for rule in rules for edge in (rule.first_month, (rule.last_month or 0) + 1)}
    unit_rules = [rule for rule in rules if isinstance(rule, UnitRule)]
    volumes = {ZERO} | {
        edge or ZERO for rule in unit_rules for edge in (rule.above_yearly, rule.up_to_yearly)
    }
    powers = {ZERO} | {edge or ZERO for rule in rules for edge in (rule.from_kw, rule.below_kw)}
    choices = [
        frozenset(each) for size in range(len(Condition) + 1) for each in combinations(Condition, size)
    ]
    return map(Situation._make, product(sorted(months), sorted(volumes), sorted(powers), choices))


def _covers(rule: Rule, situation: Situation) -> bool:
    month, used, power, conditions = situation
    return (
        rule.first_month <= month <= (rule.last_month or month)
        and (not isinstance(rule, UnitRule) or _within(used, rule.above_yearly, rule.up_to_yearly))
        and _within(power, rule.from_kw, rule.below_kw)
        and (rule.only_with is None or rule.only_with in conditions)
        and rule.only_without not in conditions
    )


def _within(value: Decimal, low: Decimal | None, high: Decimal | None) -> bool:
    return value >= (low or ZERO) and (high is None or value < high)
