"""Which rates a month's bills lack, and how many contracts wait for each, before any run.

Contracts are grouped in SQL by whatever decides their rates, and the real pricing function prices one month
for each group. Meter data, the bonus sociale and the canone differ by contract: a run's preview checks those.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Case, Count, Exists, F, OuterRef, Q, Value, When

from billing.inputs import AppliedVersion, Versions, versions_by_id
from billing.models import BilledMonth
from pricing.consumption import Consumption
from pricing.errors import PricingError
from pricing.month import PricedMonth, SupplyMonth, price_month
from pricing.periods import Period, add_months, month_of
from pricing.rates import Lookup, MissingRate, Rates, Status
from pricing.supply import STANDARD_PCS, Meter
from subscriptions.describe_supply import conditions_of, supply_of
from subscriptions.models import Contract, ContractTerms

_OF_CONTRACT = (
    *("use", "power_kw", "available_kw", "excise_class", "vat_class"),
    *("e_bill", "hourly_price", "payment_method"),
)
_OF_POINT = ("commodity", "meter", "territory", "mezzogiorno", "meter_class")
_ONE = Decimal(1)


class Need(NamedTuple):
    """What some contracts, priced alike, are waiting for."""

    contracts: int
    missing: frozenset[Lookup] = frozenset()
    examples: frozenset[Lookup] = frozenset()
    example_terms: int | None = None  # the offer version, if one of its own figures is an example
    is_broken: bool = False


@dataclass
class _PatchedRates:
    """Pricing stops at the first missing rate, so each gets a stand-in until all are known."""

    rates: Rates
    stand_ins: set[Lookup] = field(default_factory=set)

    def price(self, month: SupplyMonth) -> PricedMonth:
        while True:
            try:
                return price_month(month, self.rates)
            except MissingRate as error:
                lookup = Lookup(error.key, error.period.month)
                if lookup in self.stand_ins:
                    raise
                self.stand_ins.add(lookup)
                self.rates = self.rates.with_indices(lookup.month, {lookup.key: _ONE}, source="")


def needs_of(month: date, *, rates: Rates, today: date) -> list[Need]:
    """For all the contracts that are supplied in the month and not yet billed for it."""
    days, versions = month_of(month), versions_by_id()
    # Apart for each version: one that carries an index forward must not see another's stand-in for it.
    patched = {version_id: _PatchedRates(rates) for version_id in versions}
    needs = []
    for group in _groups(days, versions):
        try:
            needs.append(_need(group, _sample(group, days, versions, today), patched[group.version]))
        except (PricingError, KeyError):  # KeyError: a version that is not published
            needs.append(Need(group.contracts, is_broken=True))
    return needs


def _need(group: Any, sample: SupplyMonth, patched: _PatchedRates) -> Need:
    priced = patched.price(sample)
    examples = {
        lookup
        for lookup in priced.lookups
        if any(rate.status == Status.EXAMPLE for rate in patched.rates.answer(lookup))
    }
    has_example_terms = sample.terms[0].terms.has_examples and any(
        line.formula.rests_on_example for line in priced.lines
    )
    return Need(
        group.contracts,
        priced.lookups & patched.stand_ins,
        frozenset(examples),
        group.version if has_example_terms else None,
    )


def _sample(group: Any, days: Period, versions: Versions, today: date) -> SupplyMonth:
    applied = AppliedVersion(group.version, days, group.counted_from, group.with_discounts)
    has_bands = group.power_kw is not None and group.meter != Meter.SINGLE
    return SupplyMonth(
        period=days,
        supply=supply_of(group, group),
        terms=(applied.terms(versions),),
        consumption=Consumption(3 * _ONE, (_ONE, _ONE, _ONE) if has_bands else None, _ONE),
        conditions=conditions_of(group),
        invoice_date=today,
    )


def _groups(days: Period, versions: Versions) -> Iterator[Any]:
    billed = BilledMonth.objects.filter(contract=OuterRef("contract"), month=days.start)
    at_the_end = ContractTerms.objects.filter(
        Q(end_date=None) | Q(end_date__gte=days.end),
        Q(contract__end_date=None) | Q(contract__end_date__gt=days.start),
        Q(contract__first_billed_date=None) | Q(contract__first_billed_date__lt=days.end),
        ~Exists(billed),
        start_date__lt=days.end,
        contract__status__in=Contract.SUPPLIED,
    )
    columns: dict[str, Any] = {
        "counted_from": _stage(days, versions),
        "pcs": Value(STANDARD_PCS),
        **{name: F(f"contract__{name}") for name in _OF_CONTRACT},
        **{name: F(f"contract__point__{name}") for name in _OF_POINT},
    }
    names = ("version", "with_discounts", *columns)
    groups = at_the_end.annotate(**columns).order_by().values(*names).annotate(contracts=Count("*"))
    return iter(groups.values_list(*names, "contracts", named=True))


def _stage(days: Period, versions: Versions) -> Case:
    """One start date for all the contracts that are between the same two steps of any offer."""
    rules = [rule for version in versions.values() for rule in version.terms.rules]
    steps = {step for rule in rules for step in (rule.first_month, (rule.last_month or 0) + 1)}
    return Case(
        *(
            When(counted_from_date__lt=add_months(days.end, 1 - step), then=add_months(days.start, 1 - step))
            for step in sorted(steps, reverse=True)
        ),
        default=days.start,
    )
