"""An offer at a glance: its opening prices, how they change, and what a typical customer would pay."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from foundation.choices import GAS_AREAS, USES
from foundation.formatting import quantity
from offers.assumptions import why_no_estimate
from offers.describe_rule import Term, describe_rule, later_prices, main_prices
from offers.describe_terms import audience
from offers.models import OfferVersion
from offers.simulate import Projection, project, typical_profile
from pricing.comparison import Profile
from pricing.errors import PricingError
from pricing.outlook import Outlook
from pricing.rules import IndexedPrice, UnitRule
from pricing.supply import GasSupply, Supply


@dataclass(frozen=True)
class Summary:
    version: OfferVersion
    audience: str
    is_indexed: bool
    opening_prices: list[Term]
    later_prices: list[Term]
    customer: str
    projection: Projection | None
    why_no_projection: str = ""


def summarise(
    *, version: OfferVersion, outlook: Outlook, profile: Profile | None = None, as_business: bool = False
) -> Summary:
    """For the typical customer, unless a profile is given."""
    profile = profile or typical_profile(version, as_business=as_business)
    try:
        projection, why_not = project(version=version, profile=profile, outlook=outlook), ""
    except PricingError as error:
        projection, why_not = None, why_no_estimate(error)
    opening = [
        rule
        for rule in main_prices(version.terms)
        if rule.first_month == 1 and not (isinstance(rule, UnitRule) and rule.above_yearly)
    ]
    return Summary(
        version=version,
        audience=audience(version),
        is_indexed=any(isinstance(rule, IndexedPrice) for rule in opening),
        opening_prices=[describe_rule(rule, version.terms) for rule in opening],
        later_prices=later_prices(version.terms),
        customer=describe_profile(profile),
        projection=projection,
        why_no_projection=why_not,
    )


def describe_profile(profile: Profile) -> str:
    yearly = quantity(profile.yearly_consumption, profile.supply.commodity.unit)
    return describe_supply(profile.supply) + ", " + _("%(amount)s a year") % {"amount": yearly}


def describe_supply(supply: Supply) -> str:
    if isinstance(supply, GasSupply):
        return _("%(area)s area") % {"area": GAS_AREAS[supply.area]}
    return f"{USES[supply.use]}, {quantity(supply.power_kw, 'kW')}"
