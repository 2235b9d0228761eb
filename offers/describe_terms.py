"""A version's terms in plain words, in the active language, for pages, PDFs and the API alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from foundation.formatting import number, quantity, short_date
from offers.describe_rule import Term, describe_rule
from offers.line_names import group_name
from offers.models import OfferVersion, PaymentMethod
from pricing.lines import Group
from pricing.rules import OneOffFee, PassThrough, Rule


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    terms: tuple[Term, ...]


def describe_terms(version: OfferVersion) -> list[Section]:
    """The sections that have something to say. All is text, so `dataclasses.asdict` gives JSON."""
    sections = {
        "price": (_("Charges set by the supplier"), _rules(version, "price")),
        "discounts": (_("Discounts"), _rules(version, "discounts")),
        "passed_on": (_("Regulated charges"), (*_rules(version, "passed_on"), *_regulated())),
        "one_off": (_("One-off fees"), _rules(version, "one_off")),
        "duration": (_("Duration and renewal"), _duration(version)),
        "billing": (_("Bills and payment"), _billing(version)),
        "extras": (_("Also included"), _extras(version)),
        "eligibility": (_("Who can sign up"), (*_eligibility(version), *_sign_up(version))),
    }
    described = (Section(key, title, tuple(terms)) for key, (title, terms) in sections.items())
    return [section for section in described if section.terms]


def audience(version: OfferVersion) -> str:
    if version.for_households and version.for_businesses:
        return _("Households and businesses")
    return _("Households") if version.for_households else _("Businesses and other uses")


def months(count: int) -> str:
    return ngettext("%(count)d month", "%(count)d months", count) % {"count": count}


def _days(count: int) -> str:
    return ngettext("%(count)d day", "%(count)d days", count) % {"count": count}


def _section_of(rule: Rule) -> str:
    if rule.is_discount:
        return "discounts"
    if isinstance(rule, PassThrough):
        return "passed_on"
    return "one_off" if isinstance(rule, OneOffFee) else "price"


def _rules(version: OfferVersion, section: str) -> Iterator[Term]:
    terms = version.terms
    return (describe_rule(rule, terms) for rule in terms.rules if _section_of(rule) == section)


def _regulated() -> Iterator[Term]:
    for group in (Group.NETWORK, Group.SYSTEM):
        yield Term(group_name(group), _("At the regulated rate"))
    yield Term(_("Excise duties and VAT"), _("As the law sets"), note=_("All prices here are before taxes."))


def _duration(version: OfferVersion) -> Iterator[Term]:
    note = _("Extended to the end of the month.") if version.runs_to_month_end else ""
    yield Term(_("Duration"), months(version.duration_months), note=note)
    if version.renewal_months:
        renewal = _("Tacit, %(months)s at a time") % {"months": months(version.renewal_months)}
    else:
        renewal = _("The terms go on, without their discounts, until notice is given")
    yield Term(_("Renewal"), renewal)
    yield Term(_("Notice of new terms"), months(version.renewal_notice_months))
    if version.allows_unilateral_change:
        yield Term(_("Unilateral changes"), _("Allowed, with the notice that the law requires"))


def _billing(version: OfferVersion) -> Iterator[Term]:
    if version.billing_frequency == OfferVersion.Frequency.MONTHLY:
        yield Term(_("Billing"), _("Every month"))
    else:
        note = _("Every two months for a household's electricity.")
        yield Term(_("Billing"), _("As often as ARERA sets for the supply"), note=note)
    yield Term(
        _("Bill format"),
        _("Digital, or paper on request") if version.allows_paper_bill else _("Digital bill"),
    )
    yield Term(
        _("Payment methods"), ", ".join(str(PaymentMethod(each).label) for each in version.payment_methods)
    )
    yield Term(_("Time to pay"), _days(version.payment_days))
    if version.has_rata_fissa:
        note = _(
            "Worked out from your last 12 months and updated every year. The gap to what you really use "
            "builds up in the cuscinetto, which goes into the next rata or the closing bill."
        )
        yield Term("Rata Fissa", _("Twelve equal payments a year"), note=note)


def _extras(version: OfferVersion) -> Iterator[Term]:
    if version.has_guarantees_of_origin:
        yield Term(_("Guarantees of origin"), _("All the energy is certified as renewable"))
    if version.has_greeners:
        yield Term("Greeners", _("You can join the loyalty programme"))
    if version.allows_referral:
        yield Term("Sconto Amico", _("Can be combined with this offer"))
    if version.donation_per_mille:
        share = {"share": number(version.donation_per_mille)}
        value = _("%(share)s per mille of your bills goes to an association") % share
        yield Term(_("Donation"), value, note=_("The supplier pays it, on the amounts before taxes."))


def _eligibility(version: OfferVersion) -> Iterator[Term]:
    yield Term(_("Open to"), audience(version))
    if version.min_power_kw:
        yield Term(_("Least power"), quantity(version.min_power_kw, "kW"))
    if version.max_yearly_consumption:
        most = quantity(version.max_yearly_consumption, version.terms.commodity.unit)
        yield Term(_("Most consumption a year"), most)
    if version.new_points_only:
        supplier = {"supplier": version.offer.supplier.name}
        yield Term(_("Eligible points"), _("Only those that %(supplier)s does not supply yet") % supplier)
    for declaration in version.declarations:
        yield Term(_("You declare"), declaration)


def _sign_up(version: OfferVersion) -> Iterator[Term]:
    if version.last_sign_up_date:
        yield Term(_("Sign up by"), short_date(version.last_sign_up_date))
    if version.quote_days:
        yield Term(_("A quote holds for"), _days(version.quote_days))
    for row in version.start_dates:
        signed_by, starts = (short_date(date.fromisoformat(row[key])) for key in ("signed_by", "starts"))
        yield Term(_("Expected start"), starts, _("If signed by %(date)s") % {"date": signed_by})
    if version.existing_customers_start_next_month:
        yield Term(_("Expected start"), _("The 1st of the next month"), _("If you are already a customer"))
