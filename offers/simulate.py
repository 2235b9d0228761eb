"""What each offer would cost one supply, year by year."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from offers.assumptions import assumptions, current_outlook, why_no_estimate
from offers.describe_rule import Term, later_prices
from offers.eligibility import refusals
from offers.models import OfferVersion
from offers.queries import open_versions
from pricing.comparison import Profile, typical_customer
from pricing.errors import PricingError
from pricing.outlook import Outlook
from pricing.rates import RateKey
from pricing.rules import Condition
from pricing.terms import Terms
from pricing.yardsticks import plain_terms

YEARS = 4


class YearCost(NamedTuple):
    number: int
    before_taxes: Decimal
    with_taxes: Decimal
    change: Decimal  # from the year before, with taxes
    is_lower_bound: bool  # an index with no value is left out
    rests_on_example: bool


@dataclass(frozen=True)
class Projection:
    years: tuple[YearCost, ...]
    rate_keys: frozenset[RateKey]

    @property
    def first_year(self) -> YearCost:
        return self.years[0]

    @property
    def rests_on_example(self) -> bool:
        return any(year.rests_on_example for year in self.years)

    @property
    def is_lower_bound(self) -> bool:
        return any(year.is_lower_bound for year in self.years)

    @property
    def with_taxes(self) -> Decimal:
        return sum((year.with_taxes for year in self.years), Decimal())

    @property
    def monthly(self) -> Decimal:
        return self.first_year.with_taxes / 12


class PresentOffer(NamedTuple):
    yearly_fee: Decimal
    unit_price: Decimal  # losses included


class Ranked(NamedTuple):
    version: OfferVersion
    projection: Projection
    saving: Decimal | None  # on the present offer, in the first year, with taxes
    later_prices: list[Term]

    @property
    def extra_cost(self) -> Decimal | None:
        return None if self.saving is None else -self.saving


class LeftOut(NamedTuple):
    version: OfferVersion | None  # None: the visitor's present offer
    reason: str


@dataclass(frozen=True)
class Simulation:
    ranked: list[Ranked]  # cheapest first year first
    left_out: list[LeftOut]
    present: Projection | None
    assumptions: list[str]

    @property
    def cheapest_overall(self) -> Ranked | None:
        """Over all four years; none if the lowest figure is only a lower bound."""
        lowest = min(self.ranked, key=lambda each: each.projection.with_taxes, default=None)
        return None if lowest and lowest.projection.is_lower_bound else lowest


def simulate(
    *,
    profile: Profile,
    at: datetime,
    conditions: frozenset[Condition] = frozenset(),
    present_offer: PresentOffer | None = None,
) -> Simulation:
    """Rank the open offers that the supply may take, and say why any other is left out."""
    outlook, commodity = current_outlook(at=at), profile.supply.commodity
    ranked, left_out, present = [], [], None
    if present_offer:
        try:
            present = _project(
                plain_terms(commodity, **present_offer._asdict()), profile, outlook, conditions
            )
        except PricingError as error:
            left_out.append(LeftOut(None, why_no_estimate(error)))
    for version in open_versions(at=at).filter(offer__commodity=commodity):
        if found := refusals(version=version, **profile._asdict()):
            left_out.append(LeftOut(version, " ".join(refusal.message for refusal in found)))
            continue
        try:
            projection = project(version=version, profile=profile, outlook=outlook, conditions=conditions)
        except PricingError as error:
            left_out.append(LeftOut(version, why_no_estimate(error)))
            continue
        saving = present.first_year.with_taxes - projection.first_year.with_taxes if present else None
        ranked.append(Ranked(version, projection, saving, later_prices(version.terms)))
    ranked.sort(key=lambda each: each.projection.first_year.with_taxes)
    keys = frozenset(key for each in ranked for key in each.projection.rate_keys)
    return Simulation(
        ranked, left_out, present, assumptions(outlook, keys | (present.rate_keys if present else keys))
    )


def project(
    *,
    version: OfferVersion,
    profile: Profile,
    outlook: Outlook,
    conditions: frozenset[Condition] = frozenset(),
) -> Projection:
    """Four years in which the contract renews itself and the supplier proposes no new terms."""
    terms = version.terms
    if not version.renewal_months:
        terms = _discounts_ending(terms, version.duration_months)
    return _project(terms, profile, outlook, conditions)


def typical_profile(version: OfferVersion, *, as_business: bool = False) -> Profile:
    return typical_customer(version.terms.commodity, household=version.for_households and not as_business)


def _project(
    terms: Terms, profile: Profile, outlook: Outlook, conditions: frozenset[Condition]
) -> Projection:
    estimates = [
        outlook.estimate(terms, *profile, first_supply_month=12 * elapsed + 1, conditions=conditions)
        for elapsed in range(YEARS)
    ]
    years: list[YearCost] = []
    for number, estimate in enumerate(estimates, start=1):
        total = estimate.total
        change = total - years[-1].with_taxes if years else Decimal()
        is_lower_bound = outlook.leaves_out_go(estimate.rate_keys)
        years.append(
            YearCost(number, estimate.before_taxes, total, change, is_lower_bound, estimate.rests_on_example)
        )
    return Projection(
        tuple(years),
        frozenset(key for estimate in estimates for key in estimate.rate_keys),
    )


@lru_cache(maxsize=128)
def _discounts_ending(terms: Terms, last_month: int) -> Terms:
    rules = (
        replace(rule, last_month=min(rule.last_month or last_month, last_month)) if rule.is_discount else rule
        for rule in terms.rules
        if not rule.is_discount or rule.first_month <= last_month
    )
    return Terms(terms.commodity, tuple(rules))
