"""An offer version's charge rules, and the days of a contract that they apply to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from pricing.errors import InvalidInput
from pricing.periods import Period
from pricing.rates import Index
from pricing.records import from_record, to_record
from pricing.rules import (
    RULE_TYPES,
    Component,
    FixedPrice,
    IndexedPrice,
    Losses,
    PassThrough,
    PercentDiscount,
    Rule,
    UnitRule,
    YearlyFee,
)
from pricing.supply import Commodity

_GAS_COMPONENTS = {Component.CCR, Component.QVD_FIXED, Component.QVD_VOLUME}


@dataclass(frozen=True, eq=False)
class Terms:
    """Prices are cached by the identity of their terms, so build each version's once."""

    commodity: Commodity
    rules: tuple[Rule, ...]

    def __post_init__(self) -> None:
        discountable = {rule.code for rule in self.rules if isinstance(rule, UnitRule | YearlyFee)}
        for rule in self.rules:
            if isinstance(rule, PercentDiscount) and rule.of not in discountable:
                raise InvalidInput(f"rule {rule.code!r}: there is no price or yearly fee coded {rule.of!r}")
            if _only_for(rule) - {self.commodity}:
                raise InvalidInput(f"rule {rule.code!r} does not apply to {self.commodity}")

    @classmethod
    def from_records(cls, commodity: Commodity, records: Iterable[Mapping[str, Any]]) -> "Terms":
        return cls(commodity, tuple(rule_from_record(record) for record in records))

    def to_records(self) -> list[dict[str, Any]]:
        return [{"kind": rule.kind, **to_record(rule)} for rule in self.rules]

    @cached_property
    def without_discounts(self) -> "Terms":
        return Terms(self.commodity, tuple(rule for rule in self.rules if not rule.is_discount))

    @cached_property
    def pcs_adjusted(self) -> bool:
        return any(isinstance(rule, UnitRule) and rule.pcs_adjusted for rule in self.rules)

    @cached_property
    def has_yearly_threshold(self) -> bool:
        return any(isinstance(rule, UnitRule) and rule.has_threshold for rule in self.rules)

    @cached_property
    def has_examples(self) -> bool:
        return any(rule.example for rule in self.rules)


class AppliedTerms(NamedTuple):
    terms: Terms
    period: Period
    counted_from: date  # the first day of supply month 1


def rule_from_record(record: Mapping[str, Any]) -> Rule:
    values = dict(record)
    kind = values.pop("kind", None)
    if kind not in RULE_TYPES:
        raise InvalidInput(f"unknown kind of rule {kind!r}; use one of: {', '.join(RULE_TYPES)}")
    return from_record(RULE_TYPES[kind], values)


def _only_for(rule: Rule) -> set[Commodity]:
    """The commodities that some setting of the rule presupposes."""
    gas = isinstance(rule, UnitRule) and rule.pcs_adjusted
    electricity = rule.from_kw is not None or rule.below_kw is not None
    match rule:
        case IndexedPrice():
            gas |= rule.index is Index.PSV
            electricity |= rule.index is not Index.PSV or rule.losses is not Losses.NONE
        case FixedPrice():
            electricity |= rule.add_losses or rule.f1 is not None
        case PassThrough():
            gas |= rule.component in _GAS_COMPONENTS
            electricity |= rule.component not in _GAS_COMPONENTS or rule.add_losses
    return {each for each, needed in ((Commodity.GAS, gas), (Commodity.ELECTRICITY, electricity)) if needed}
