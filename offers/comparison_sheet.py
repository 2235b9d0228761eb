"""The scheda di confrontabilità of a version, computed and put into words for the page and the PDF alike."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from foundation.formatting import (
    NO_BREAK,
    euro,
    number,
    percent,
    quantity,
    short_date,
    signed_euro,
    unit_price,
)
from foundation.pdf import render_pdf
from offers.assumptions import assumptions, current_outlook, why_no_estimate
from offers.catalogue import describe_profile, describe_supply
from offers.describe_rule import Term
from offers.describe_terms import Section, describe_terms
from offers.index_history import index_histories
from offers.line_names import group_name
from offers.models import OfferVersion
from pricing.comparison import HOUSEHOLD_PROFILES, Part, Profile, Row, breakdown, typical_customer
from pricing.errors import PricingError
from pricing.estimate import YearEstimate
from pricing.lines import Group, Quota
from pricing.outlook import Outlook
from pricing.profiles import BUSINESS_BANDS, HOUSEHOLD_BANDS
from pricing.rates import RateKey
from pricing.supply import STANDARD_PCS, Commodity, ElectricitySupply
from pricing.terms import Terms
from pricing.yardsticks import REGULATED_SERVICE

_SERVICES = {Commodity.ELECTRICITY: "Maggior tutela", Commodity.GAS: "Tutela della vulnerabilità"}
_PARTS = {
    Part.ENERGY: gettext_lazy("Energy"),
    Part.FIXED_FEES: gettext_lazy("Supplier's fixed fees"),
    Part.DISCOUNTS: gettext_lazy("Discounts"),
    Part.PASSED_ON: gettext_lazy("Dispatching and other charges passed on"),
    Part.ASOS: gettext_lazy("of which ASOS, which supports renewables"),
}
_UNKNOWN = "–"


@dataclass(frozen=True)
class Table:
    caption: str
    header: list[str]
    rows: list[list[str]]
    total: list[str] | None = None


@dataclass(frozen=True)
class ComparisonSheet:
    offer: str
    supplier: str
    dates: str
    introduction: str
    example_warning: str
    gaps: list[str]
    comparisons: list[Table]
    breakdowns: list[Table]
    assumptions: list[str]
    sections: list[Section]


def comparison_sheet(*, version: OfferVersion, at: datetime) -> ComparisonSheet:
    estimator = _Estimator(current_outlook(at=at))
    comparisons = list(_comparisons(version.terms, estimator)) if version.for_households else []
    breakdowns = list(_breakdowns(version, estimator))
    return ComparisonSheet(
        offer=version.name,
        supplier=version.offer.supplier.name,
        dates=_dates(version, estimator.outlook),
        introduction=_introduction(version),
        example_warning=_example_warning(version, estimator),
        gaps=list(estimator.gaps),
        comparisons=comparisons,
        breakdowns=breakdowns,
        assumptions=[*assumptions(estimator.outlook, frozenset(estimator.keys)), *_conventions(version)],
        sections=[*describe_terms(version), *_reference_sections(version, estimator.outlook)],
    )


def comparison_sheet_pdf(*, version: OfferVersion, at: datetime) -> bytes:
    headings = {
        "comparisons": _("Estimated cost of the first year, before taxes"),
        "breakdowns": _("What the cost is made of"),
        "assumptions": _("What this estimate assumes"),
        "example": _("Example value"),
    }
    sheet = asdict(comparison_sheet(version=version, at=at))
    return render_pdf("comparison_sheet", sheet | {"headings": headings}, created_at=at)


@dataclass
class _Estimator:
    """Remembers what its estimates rested on, and why any could not be made."""

    outlook: Outlook
    keys: set[RateKey] = field(default_factory=set)
    gaps: dict[str, None] = field(default_factory=dict)
    used_examples: bool = False

    def year(self, terms: Terms, profile: Profile) -> YearEstimate | None:
        try:
            year = self.outlook.estimate(terms, *profile)
        except PricingError as error:
            self.gaps[why_no_estimate(error)] = None
            return None
        self.keys |= year.rate_keys
        self.used_examples |= year.rests_on_example
        return year

    def cost(self, terms: Terms, profile: Profile) -> Decimal | None:
        year = self.year(terms, profile)
        return year.before_taxes if year else None


def _comparisons(terms: Terms, estimator: _Estimator) -> Iterator[Table]:
    commodity = terms.commodity
    header = [
        _("%(unit)s a year") % {"unit": commodity.unit},
        _("(A) Offer"),
        f"(B) {_SERVICES[commodity]}",
        f"(C) A{NO_BREAK}−{NO_BREAK}B",
        _("(D) Change in %"),
    ]
    for supply, volumes in HOUSEHOLD_PROFILES[commodity].items():
        rows = []
        for volume in volumes:
            costs = (
                estimator.cost(each, Profile(supply, volume))
                for each in (terms, REGULATED_SERVICE[commodity])
            )
            rows.append(_cells(Row(volume, *costs)))
        yield Table(describe_supply(supply), header, rows)


def _cells(row: Row) -> list[str]:
    relative = row.relative_difference
    return [
        number(row.yearly_consumption),
        *(_UNKNOWN if cost is None else euro(cost) for cost in (row.offer, row.regulated)),
        _UNKNOWN if row.difference is None else signed_euro(row.difference),
        _UNKNOWN if relative is None else ("+" if relative > 0 else "") + percent(relative, 2),
    ]


def _breakdowns(version: OfferVersion, estimator: _Estimator) -> Iterator[Table]:
    for household, is_open in ((True, version.for_households), (False, version.for_businesses)):
        profile = typical_customer(version.terms.commodity, household=household)
        if not (is_open and (year := estimator.year(version.terms, profile))):
            continue
        yield Table(
            describe_profile(profile),
            [_("Charge"), _("First year"), _("Share of the cost")],
            [
                [str(_PARTS.get(part) or group_name(part.value)), euro(amount), percent(fraction, 1)]
                for part, amount, fraction in breakdown(version.terms, year)
            ],
            [_("Total before taxes"), euro(year.before_taxes), percent(1)],
        )
        if not household:
            yield _business_costs(profile, year)


def _business_costs(profile: Profile, year: YearEstimate) -> Table:
    def cost(quota: Quota) -> Decimal:
        return year.cost_of(lambda line: line.quota is quota and line.group is not Group.EXCISE)

    supply, volume = profile
    rows = [
        [_("Fixed cost a year"), euro(cost(Quota.FIXED))],
        [_("Cost of consumption"), unit_price(cost(Quota.CONSUMPTION) / volume, supply.commodity.unit)],
    ]
    if isinstance(supply, ElectricitySupply):
        rows.append([_("Cost of 1 kW a year"), euro(cost(Quota.POWER) / supply.power_kw)])
    return Table(
        _("Unit costs for this business, regulated charges included"), [_("Charge"), _("Before taxes")], rows
    )


def _dates(version: OfferVersion, outlook: Outlook) -> str:
    parts = [_("Computed on %(date)s.") % {"date": short_date(outlook.day)}]
    if version.last_sign_up_date:
        parts.append(_("Sign up by %(date)s.") % {"date": short_date(version.last_sign_up_date)})
    if codes := ", ".join(filter(None, (version.code, version.business_code))):
        parts.append(_("Offer code: %(codes)s.") % {"codes": codes})
    return " ".join(parts)


def _introduction(version: OfferVersion) -> str:
    if not version.for_households:
        return _(
            "The regulated service is for households, so a business offer has no column to compare with."
        )
    return _(
        "Column B is the regulated service, which only vulnerable customers can have. "
        "D is C as a share of B. A plus sign means that the offer costs more."
    )


def _example_warning(version: OfferVersion, estimator: _Estimator) -> str:
    warnings = {
        _("This is a demo edition, not an offer that the supplier makes today."): version.is_demo,
        _("This is a draft, not yet published."): not version.published_at,
        _("These figures rest on example values."): estimator.used_examples or version.terms.has_examples,
    }
    return " ".join(warning for warning, applies in warnings.items() if applies)


def _conventions(version: OfferVersion) -> Iterator[str]:
    yield _("Only the discounts that need no choice of yours are counted.")
    if version.offer.commodity == Commodity.GAS:
        yield _("The coefficient C is 1 and the calorific value is %(pcs)s.") % {
            "pcs": quantity(STANDARD_PCS, "GJ/Smc")
        }
        return
    if version.for_households:
        yield _("A household uses %(bands)s.") % {"bands": _shares(HOUSEHOLD_BANDS)}
    if version.for_businesses:
        yield _("A business uses %(bands)s.") % {"bands": _shares(BUSINESS_BANDS)}


def _shares(bands: tuple[Decimal, ...]) -> str:
    return ", ".join(f"F{band} {percent(share)}" for band, share in enumerate(bands, start=1))


def _reference_sections(version: OfferVersion, outlook: Outlook) -> Iterator[Section]:
    if histories := index_histories(version.terms, before=outlook.day):
        peaks = tuple(Term(history.title, history.summary) for history in histories)
        yield Section("indexation", _("Indexation"), peaks)
    if version.offer.commodity == Commodity.ELECTRICITY:
        bands = (
            Term("F1", _("Monday to Friday, 8:00–19:00")),
            Term("F2", _("Monday to Friday, 7:00–8:00 and 19:00–23:00; Saturday, 7:00–23:00")),
            Term("F3", _("Every night, 23:00–7:00; Sundays and holidays")),
            Term("F23", _("F2 and F3 together")),
        )
        yield Section("bands", _("Time bands"), bands)
    links = (
        Term(_("Regulated charges"), "www.arera.it/consumatori"),
        Term(_("Every offer on the market"), "www.ilportaleofferte.it"),
    )
    yield Section("links", _("Where to check"), links)
