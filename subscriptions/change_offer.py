"""A customer's move to another offer of the same supplier, which stays on the same contract."""

from datetime import date, datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from offers.models import OfferVersion
from offers.queries import open_version, open_versions
from subscriptions import documents, queries
from subscriptions.decorrenza import offer_change_start
from subscriptions.locking import locked
from subscriptions.models import Contract, Happening, TermsChange
from subscriptions.rewrite_terms import apply_change, undo_change
from subscriptions.suitability import problem_with_new_terms
from subscriptions.timeline import announce

Kind, Status = TermsChange.Kind, TermsChange.Status


class UnableToChangeOffer(Refusal):
    pass


def offers_for(contract: Contract, now: datetime) -> list[tuple[OfferVersion, str | None]]:
    """The supplier's open offers for this commodity, each with the reason why it cannot be had, if any."""
    versions = open_versions(at=now).filter(
        offer__supplier=contract.supplier_id, offer__commodity=contract.point.commodity
    )
    return [(each, _problem(contract, each, start_of_change(contract, each, now))) for each in versions]


def start_of_change(contract: Contract, version: OfferVersion, now: datetime) -> date:
    return offer_change_start(version=version, customer_kind=contract.customer.kind, now=now)


def change_offer(
    *, contract: Contract, version: OfferVersion, allowed_by_staff: bool = False, now: datetime
) -> TermsChange:
    """The caller has shown the terms and had them, and the offer's declarations, accepted."""
    with locked(contract):
        if open_version(version.offer.slug, at=now) != version:
            raise UnableToChangeOffer(_("This offer is no longer open."))
        start_date = start_of_change(contract, version, now)
        if problem := _problem(contract, version, start_date, allowed_by_staff):
            raise UnableToChangeOffer(problem)
        _replace_what_has_not_started(contract, now)
        change = contract.changes.create(
            version=version, kind=Kind.OFFER, status=Status.BINDING, decided_at=now, effective_date=start_date
        )
        apply_change(contract, change, now=now)
        announce(
            contract,
            Happening.OFFER_CHANGED,
            now=now,
            day=start_date,
            subject=version.offer,
            pdf=documents.offer_change,
        )
    return change


def _problem(
    contract: Contract, version: OfferVersion, start_date: date, allowed_by_staff: bool = False
) -> str | None:
    if queries.version_on(contract, start_date) == version:
        return _("You have these terms already.")
    if start_date >= contract.period.end:
        return _("The supply ends before the new terms could apply.")
    return problem_with_new_terms(contract, version, as_new_point=allowed_by_staff)


def _replace_what_has_not_started(contract: Contract, now: datetime) -> None:
    """The customer's own earlier choice, and a supplier's notice that is still to be sent."""
    today = timezone.localdate(now)
    contract.changes.filter(status=Status.PLANNED).update(status=Status.REPLACED)
    for chosen in contract.changes.filter(kind=Kind.OFFER, status=Status.BINDING, effective_date__gt=today):
        undo_change(contract, chosen, Status.REPLACED, now=now)
