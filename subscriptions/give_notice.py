"""New terms that the supplier proposes. They apply only if their notice goes out in time."""

from datetime import date, datetime

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from offers.models import OfferVersion
from pricing.periods import DAY
from pricing.rates import Index
from pricing.rules import IndexedPrice
from subscriptions import documents, notice_periods, queries
from subscriptions.locking import locked
from subscriptions.models import Contract, Happening, TermsChange
from subscriptions.rewrite_terms import apply_change, undo_change
from subscriptions.suitability import problem_with_new_terms
from subscriptions.timeline import announce

Kind, Status = TermsChange.Kind, TermsChange.Status


class UnableToGiveNotice(Refusal):
    pass


def plan_notice(
    *,
    contract: Contract,
    version: OfferVersion,
    kind: str,
    not_before_date: date | None = None,
    now: datetime,
) -> TermsChange:
    """Plan new terms for the first day that notice allows. The notice goes out when it is due."""
    today = timezone.localdate(now)
    with locked(contract):
        if kind not in (Kind.RENEWAL, Kind.UNILATERAL):
            raise ValueError(f"{kind!r} is not a kind of notice")
        if problem := problem_with_new_terms(contract, version):
            raise UnableToGiveNotice(problem)
        change = TermsChange(
            contract=contract,
            version=version,
            kind=kind,
            status=Status.PLANNED,
            decided_at=now,
            effective_date=not_before_date or today,
        )
        deadline_date = reschedule(contract, change, today)
        _check(contract, change)
        contract.changes.filter(status=Status.PLANNED).update(status=Status.REPLACED)
        change.save()
        if notice_periods.day_to_send(deadline_date) <= today:
            send_notice(contract, change, now)
        contract.review_date = None
        contract.save(update_fields=["review_date"])
    return change


def plan_notice_or_note_refusal(
    *, contract: Contract, version: OfferVersion, kind: str, not_before_date: date | None, now: datetime
) -> None:
    """For the worker, which has no one to tell: a refusal is listed among the changes of terms."""
    try:
        plan_notice(contract=contract, version=version, kind=kind, not_before_date=not_before_date, now=now)
    except UnableToGiveNotice as refusal:
        contract.changes.update_or_create(
            version=version,
            kind=kind,
            status=Status.REFUSED,
            defaults={
                "refusal": str(refusal),
                "decided_at": now,
                "effective_date": not_before_date or timezone.localdate(now),
            },
        )


def call_off_notice(*, change: TermsChange, now: datetime) -> None:
    contract = change.contract
    with locked(contract):
        change.refresh_from_db()
        if change.status == Status.PLANNED:
            change.status = Status.WITHDRAWN
            change.save()
        elif (
            change.kind != Kind.OFFER
            and change.status in TermsChange.STANDING
            and change.effective_date > timezone.localdate(now)
        ):
            undo_change(contract, change, Status.WITHDRAWN, now=now)
        else:
            raise UnableToGiveNotice(_("Only a supplier's change that has not started can be called off."))


def record_posting(*, change: TermsChange, posted_date: date, today: date) -> None:
    with locked(change.contract):
        change.refresh_from_db()
        if change.status != Status.NOTIFIED:
            raise UnableToGiveNotice(_("This notice is not waiting for proof that it went out."))
        if not timezone.localdate(change.decided_at) <= posted_date <= today:
            raise UnableToGiveNotice(_("Give a day between the decision and today."))
        change.posted_date = posted_date
        change.save()


def reschedule(contract: Contract, change: TermsChange, today: date) -> date:
    """Move a planned change to the first day that a notice sent today allows. Returns its deadline."""
    if change.kind == Kind.UNILATERAL:
        months = settings.UNILATERAL_NOTICE_MONTHS
        effective_date = max(change.effective_date, notice_periods.earliest_effect(today, months))
    else:
        effective_date, months = _next_renewal(contract, change.effective_date, today)
    change.effective_date = effective_date
    change.deadline_date = notice_periods.last_day_to_send(effective_date, months)
    return change.deadline_date


def send_notice(contract: Contract, change: TermsChange, now: datetime) -> None:
    """For a locked contract, and a change that was rescheduled today."""
    kind = Happening.RENEWAL_NOTICE if change.kind == Kind.RENEWAL else Happening.UNILATERAL_NOTICE
    change.status = Status.NOTIFIED
    change.save()
    apply_change(contract, change, now=now)
    event = announce(
        contract, kind, now=now, day=change.effective_date, subject=change.version, pdf=documents.terms_letter
    )
    change.message = event.message
    change.save()


def settle_notice(contract: Contract, change: TermsChange, now: datetime) -> None:
    """Past its deadline, a notice binds only if it really left: a mail stuck in the outbox is none."""
    mailed_at = change.message and change.message.sent_at
    sent_dates = [change.posted_date, timezone.localdate(mailed_at) if mailed_at else None]
    if any(day and change.deadline_date and day <= change.deadline_date for day in sent_dates):
        change.status = Status.BINDING
        change.save()
    else:
        undo_change(contract, change, Status.LAPSED, now=now)


def _next_renewal(contract: Contract, not_before_date: date, today: date) -> tuple[date, int]:
    for terms in contract.terms.all():
        months = terms.version.renewal_notice_months
        earliest = max(notice_periods.earliest_effect(today, months), not_before_date, terms.start_date + DAY)
        renewal_date = terms.expiry_after(earliest - DAY) or earliest
        if renewal_date <= terms.period.end:
            break
    return renewal_date, months


def _check(contract: Contract, change: TermsChange) -> None:
    if change.effective_date >= contract.period.end:
        raise UnableToGiveNotice(_("The supply ends before the new terms could apply."))
    if queries.version_on(contract, change.effective_date) == change.version:
        raise UnableToGiveNotice(_("The contract is on these terms already, or has had notice of them."))
    if change.kind != Kind.UNILATERAL:
        return
    eve = change.effective_date - DAY
    terms = queries.terms_on(contract, eve)
    if not terms.version.allows_unilateral_change:
        raise UnableToGiveNotice(_("The contract's offer allows no unilateral change."))
    if _has_fixed_electricity_price(terms.version) and terms.expiry_after(eve):
        raise UnableToGiveNotice(_("A fixed electricity price cannot be changed before it expires."))


def _has_fixed_electricity_price(version: OfferVersion) -> bool:
    return version.offer.commodity == "electricity" and not any(
        isinstance(rule, IndexedPrice) and rule.index is Index.PUN and not rule.above_yearly
        for rule in version.terms.rules
    )
