from collections.abc import Iterator
from datetime import date, datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from foundation.formatting import quantity, short_date
from offers.line_names import line_name
from offers.models import OfferVersion
from pricing.coverage import charged_twice, first_unpriced
from pricing.rules import Component, PassThrough
from pricing.supply import Commodity

# ARERA 386/2025/R/com sets the shape of household offers from this day.
_STANDARD_HOUSEHOLD_OFFERS_DATE = date(2026, 4, 1)


class UnableToPublish(Refusal):
    pass


@transaction.atomic
def publish_version(*, version: OfferVersion, now: datetime) -> OfferVersion:
    """Freeze a draft for good. It can be signed as soon as its window is open."""
    draft = OfferVersion.objects.select_for_update().get(pk=version.pk)
    if draft.published_at:
        raise UnableToPublish(_("This version is already published."))
    if found := obstacles(draft, now=now):
        raise UnableToPublish(" ".join(found))
    draft.published_at = now
    draft.save(update_fields=["published_at"])
    return draft


def obstacles(version: OfferVersion, *, now: datetime) -> list[str]:
    return [*_in_rules(version), *_in_sign_up(version, timezone.localdate(now))]


def cautions(version: OfferVersion, *, now: datetime) -> Iterator[str]:
    """What staff should know before publishing, though it may be what they mean."""
    if not (version.first_sign_up_date or version.last_sign_up_date):
        yield _("With no sign-up window, this version serves only for renewals.")
    if version.terms.has_examples:
        yield _("Some prices are examples, and a production site does not bill on those.")
    if version.offer.supplier.has_example_details:
        yield _("The supplier's VAT number, account and address are examples.")
    if not version.code:
        yield _("The version has no offer code.")
    if version.offer.commodity != Commodity.ELECTRICITY:
        return
    passed_on = {rule.component for rule in version.terms.rules if isinstance(rule, PassThrough)}
    separate = passed_on & {Component.DISPATCHING, Component.CAPACITY, Component.CAPACITY_MAGGIOR_TUTELA}
    if not passed_on:
        yield _("No dispatching charge is passed on, so the supplier bears it.")
    elif separate and Component.CDISPD in passed_on:
        yield _("CDISPD already contains dispatching and capacity.")
    elif separate and version.for_households and timezone.localdate(now) >= _STANDARD_HOUSEHOLD_OFFERS_DATE:
        yield _("Since April 2026, household offers pass on dispatching and capacity as CDISPD.")


def _in_rules(version: OfferVersion) -> Iterator[str]:
    terms = version.terms
    if version.has_rata_fissa and terms.commodity is Commodity.GAS:
        # Gas has two VAT rates, so no one line can bring its bill to an instalment.
        yield _("Rata Fissa is for electricity only.")
    if gap := first_unpriced(terms):
        yield _("No rule prices the energy in month %(month)s, from %(volume)s used in the year.") % {
            "month": gap.supply_month,
            "volume": quantity(gap.used_in_year, terms.commodity.unit),
        }
    for name in dict.fromkeys(line_name(rule.code, rule.label) for rule in charged_twice(terms)):
        yield _("Two rules for “%(name)s” apply at once. Part them by months, or rename one.") % {
            "name": name
        }


def _in_sign_up(version: OfferVersion, today: date) -> Iterator[str]:
    if not (version.for_households or version.for_businesses):
        yield _("Open the offer to households, to businesses, or to both.")
    if not version.payment_methods:
        yield _("Choose at least one payment method.")
    last_day = version.last_sign_up_date
    if last_day and last_day < today:
        yield _("The sign-up window closed on %(date)s.") % {"date": short_date(last_day)}
    covered = [date.fromisoformat(row["signed_by"]) for row in version.start_dates]
    if covered and max(covered) < (last_day or date.max):
        yield _("The decorrenza table must reach the last day of sign-up.")
