"""One month of a version for its typical customer, for staff to check before they publish."""

from dataclasses import dataclass
from datetime import datetime

from offers.assumptions import assumptions, current_outlook
from offers.catalogue import describe_profile
from offers.line_names import group_name, line_name
from offers.models import OfferVersion
from offers.simulate import typical_profile
from pricing.lines import Line, Totals
from pricing.rules import Condition


@dataclass(frozen=True)
class SampleBill:
    customer: str
    lines: list[tuple[str, str, Line]]  # with the names of its group and of itself
    totals: Totals
    assumptions: list[str]


def sample_bill(
    *, version: OfferVersion, supply_month: int, conditions: frozenset[Condition], at: datetime
) -> SampleBill:
    """Raises a `PricingError` if a rate has never had a value."""
    outlook, profile = current_outlook(at=at), typical_profile(version)
    year = outlook.estimate(version.terms, *profile, first_supply_month=supply_month, conditions=conditions)
    month = year.months[0]
    groups = list(month.totals.by_group)
    return SampleBill(
        describe_profile(profile),
        [
            (group_name(line.group), line_name(line.code, line.label, line.band), line)
            for line in sorted(month.lines, key=lambda line: groups.index(line.group))
        ],
        month.totals,
        assumptions(outlook, frozenset(lookup.key for lookup in month.lookups)),
    )
