"""A contract's last twelve billed months, repriced on the terms that it has ahead and on each open offer.

Every figure takes the same days, consumption, power and published rates, with taxes and without the bonus
sociale, the canone or past fees. An offer is set against staying only on the months that both can be priced for.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.utils import timezone

from billing.inputs import MonthInputs, versions_by_id
from billing.insights.price_changes import stretches_of, yearly_consumption
from billing.models import BilledMonth
from offers.assumptions import why_no_estimate
from offers.eligibility import refusals
from offers.models import OfferVersion
from offers.queries import open_versions
from pricing.attribution import energy_only
from pricing.errors import PricingError
from pricing.extras import Occurrence
from pricing.money import NO_EUROS, ZERO, volume
from pricing.month import SupplyMonth, price_month
from pricing.moving import move_terms
from pricing.periods import Period, add_months, month_of, months_between, supply_year
from pricing.rates import Rates
from pricing.rules import Event
from pricing.terms import AppliedTerms
from subscriptions.change_offer import offers_for
from subscriptions.models import Contract
from subscriptions.queries import version_on
from subscriptions.suitability import example_problem
from tariffs.queries import current_rates


@dataclass(frozen=True, kw_only=True)
class Alternative:
    version: OfferVersion
    is_same_supplier: bool  # a change of offer, or else a new sign-up
    months_compared: int
    cost: Decimal  # at its first-year prices
    cost_of_staying: Decimal  # on the same months
    later_cost: Decimal | None  # at its second-year prices
    gaps: list[str]  # why some months are left out
    rests_on_example: bool

    @property
    def saving(self) -> Decimal:
        return self.cost_of_staying - self.cost

    @property
    def extra_cost(self) -> Decimal:
        return self.cost - self.cost_of_staying

    @property
    def later_rise(self) -> Decimal:
        return max(self.later_cost - self.cost, NO_EUROS) if self.later_cost is not None else NO_EUROS


class Unavailable(NamedTuple):
    version: OfferVersion
    reason: str


@dataclass(frozen=True, kw_only=True)
class OfferComparison:
    version: OfferVersion
    period: Period
    months: int
    quantity: Decimal
    estimated_quantity: Decimal
    past_cost: Decimal | None  # on the terms that each month was billed on
    cost_of_staying: Decimal | None  # on the terms of the twelve months ahead
    gaps: list[str]  # why the cost of staying is unknown
    rests_on_example: bool
    alternatives: list[Alternative]  # those compared on every month first, by saving
    unavailable: list[Unavailable]

    @property
    def best(self) -> Alternative | None:
        """The offer that saves most, of those compared on every month."""
        return next((each for each in self.alternatives if not each.gaps and each.saving > 0), None)

    @property
    def is_conclusive(self) -> bool:
        return not any(each.gaps for each in self.alternatives)


@dataclass
class _Costs:
    by_month: dict[date, Decimal] = field(default_factory=dict)
    gaps: dict[str, None] = field(default_factory=dict)
    rests_on_example: bool = False

    def over(self, months: Sequence[date]) -> Decimal:
        return sum((self.by_month[month] for month in months), NO_EUROS)

    @property
    def total(self) -> Decimal | None:
        return None if self.gaps else self.over(list(self.by_month))


def compare_offers(contract: Contract, now: datetime) -> OfferComparison | None:
    """None until a month is billed, and once the supply is over."""
    rows = BilledMonth.objects.standing().filter(contract=contract, rate_sheet__isnull=False)
    records = rows.order_by("-month").values_list("inputs", flat=True)[:12]
    billed = [MonthInputs.from_record(record) for record in records if record][::-1]
    if not billed or contract.status != Contract.Status.ACTIVE:
        return None
    today, rates, versions = timezone.localdate(now), current_rates(), versions_by_id()
    past = [energy_only(inputs.supply_month(versions)) for inputs in billed]
    months = [replace(each, conditions=contract.conditions) for each in past]
    start = month_of(today).end
    staying = _price(_on_terms(months, [each.applied for each in stretches_of(contract)], start), rates)

    alternatives, unavailable = [], []
    for version, problem in _open_offers(contract, now):
        if problem:
            unavailable.append(Unavailable(version, problem))
        else:
            alternatives.append(_alternative(version, contract, months, staying, rates))
    return OfferComparison(
        version=version_on(contract, today),
        period=Period(billed[0].period.start, billed[-1].period.end),
        months=len(billed),
        quantity=sum((each.consumption.total for each in billed), ZERO),
        estimated_quantity=sum((each.estimated for each in billed), ZERO),
        past_cost=_price(past, rates).total,
        cost_of_staying=staying.total,
        gaps=list(staying.gaps),
        rests_on_example=staying.rests_on_example,
        alternatives=sorted(alternatives, key=lambda each: (-each.months_compared, -each.saving)),
        unavailable=unavailable,
    )


def _open_offers(contract: Contract, now: datetime) -> Iterator[tuple[OfferVersion, str | None]]:
    """Each with the reason why the customer may not take it, if there is one."""
    today = timezone.localdate(now)
    own = version_on(contract, today)
    yield from ((version, problem) for version, problem in offers_for(contract, now) if version != own)
    yearly = yearly_consumption(contract, today)
    others = open_versions(at=now).filter(offer__commodity=contract.point.commodity)
    for version in others.exclude(offer__supplier=contract.supplier_id):
        found = refusals(version=version, supply=contract.supply, yearly_consumption=yearly)
        yield version, " ".join(each.message for each in found) or example_problem(version)


def _alternative(
    version: OfferVersion, contract: Contract, months: list[SupplyMonth], staying: _Costs, rates: Rates
) -> Alternative:
    start = months[0].period.month
    terms = [AppliedTerms(version.terms, Period(start, date.max), start)]
    first_year = _on_terms(months, terms, start)
    is_same_supplier = version.offer.supplier_id == contract.supplier_id
    if not is_same_supplier:
        first_year[0] = replace(
            first_year[0], occurrences=(Occurrence(Event.SWITCH, months[0].period.start),)
        )
    first = _price(first_year, rates)
    second = _price(_on_terms(months, _after_expiry(version, terms[0]), add_months(start, 12)), rates)
    shared = [month for month in first.by_month if month in staying.by_month]
    return Alternative(
        version=version,
        is_same_supplier=is_same_supplier,
        months_compared=len(shared),
        cost=first.over(shared),
        cost_of_staying=staying.over(shared),
        later_cost=second.over(shared) if shared and second.by_month.keys() >= set(shared) else None,
        gaps=list(first.gaps | staying.gaps),
        rests_on_example=first.rests_on_example or staying.rests_on_example,
    )


def _after_expiry(version: OfferVersion, applied: AppliedTerms) -> list[AppliedTerms]:
    """Terms that do not renew go on without their discounts."""
    if version.renewal_months:
        return [applied]
    expiry = add_months(applied.counted_from, version.duration_months)
    return [
        applied,
        AppliedTerms(applied.terms.without_discounts, Period(expiry, date.max), applied.counted_from),
    ]


def _on_terms(months: list[SupplyMonth], terms: list[AppliedTerms], start: date) -> list[SupplyMonth]:
    """The months in turn, on the terms of the months from `start`."""
    shift = months_between(start, months[0].period.start)
    moved = []
    for position, month in enumerate(months):
        applied = move_terms(terms, shift, month.period)
        used = _used_in_supply_year(months, position, applied[0].counted_from)
        moved.append(
            replace(month, terms=applied, consumption=replace(month.consumption, used_in_supply_year=used))
        )
    return moved


def _used_in_supply_year(months: list[SupplyMonth], position: int, counted_from: date) -> Decimal:
    """The months are taken to repeat, so before the first comes the last."""
    month = months[position].period.month
    so_far = Period(supply_year(counted_from, months[position].period.start).start, month)
    used = ZERO
    for days in so_far.by_month():
        earlier = months[(position - months_between(days.start, month)) % len(months)]
        used += volume(earlier.consumption.total * days.days / month_of(days.start).days)
    return used


def _price(months: list[SupplyMonth], rates: Rates) -> _Costs:
    costs = _Costs()
    for month in months:
        try:
            priced = price_month(month, rates)
        except PricingError as error:
            costs.gaps[why_no_estimate(error)] = None
        else:
            costs.by_month[month.period.month] = priced.totals.total
            costs.rests_on_example |= any(line.formula.rests_on_example for line in priced.lines)
    return costs
