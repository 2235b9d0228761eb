"""The ripensamento: withdrawing, free of charge, from what was signed at a distance."""

from datetime import date, datetime
from functools import partial

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from pricing.periods import DAY
from subscriptions import documents
from subscriptions.end_supply import mark_cancelled, set_end
from subscriptions.locking import locked
from subscriptions.models import Application, Contract, Happening, TermsChange, TimelineEvent
from subscriptions.notice_periods import last_day_to_withdraw
from subscriptions.release_mandate import release_mandate
from subscriptions.rewrite_terms import undo_change
from subscriptions.timeline import Owner, announce

Signed = Application | Contract | TermsChange


class UnableToWithdraw(Refusal):
    pass


def open_until(signed: Signed, today: date) -> date | None:
    """The last day to withdraw from it, if the customer still can."""
    match signed:
        case Application(status=Application.Status.WAITING):
            customer, signed_at = signed.customer, signed.signed_at
        case Contract(signed_at=datetime() as signed_at) if _is_not_given_up(signed):
            customer = signed.customer
        case TermsChange(kind=TermsChange.Kind.OFFER, status=TermsChange.Status.BINDING):
            customer, signed_at = signed.contract.customer, signed.decided_at
        case _:
            return None
    last_date = last_day_to_withdraw(customer.kind, signed_at)
    return last_date if last_date and today <= last_date else None


@transaction.atomic
def withdraw(*, signed: Signed, name: str, receipt_email: str, now: datetime) -> TimelineEvent:
    """Returns the timeline's entry, whose document is the timestamped receipt."""
    owner: Owner
    if isinstance(signed, Application):
        signed.refresh_from_db(from_queryset=Application.objects.select_for_update(no_key=True))
        signed = signed.contract or signed  # staff may have accepted it a moment ago
    if isinstance(signed, Application):
        _require_open(signed, now)
        signed.status = Application.Status.WITHDRAWN
        signed.save(update_fields=["status"])
        release_mandate(signed.mandate_id, timezone.localdate(now))
        owner, kind, subject = signed, Happening.WITHDRAWN, ""
    elif isinstance(signed, Contract):
        _leave_contract(signed, now)
        owner, kind, subject = signed, Happening.WITHDRAWN, ""
    else:
        _undo_offer_change(signed, now)
        owner, kind, subject = signed.contract, Happening.CHANGE_WITHDRAWN, signed.version.name
    pdf = partial(documents.receipt, declared_by=name, receipt_email=receipt_email)
    event = announce(owner, kind, now=now, day=timezone.localdate(now), subject=subject, pdf=pdf)
    if event.message:
        event.message.recipient = receipt_email
        event.message.save(update_fields=["recipient"])
    return event


def _leave_contract(contract: Contract, now: datetime) -> None:
    with locked(contract):
        _require_open(contract, now)
        if contract.status == Contract.Status.PENDING:
            contract.end_reason = Contract.EndReason.WITHDRAWAL
            contract.save(update_fields=["end_reason"])
            mark_cancelled(contract, now)
        else:
            # A supply that began early stops tonight, and the days supplied are billed.
            end_date = min(timezone.localdate(now) + DAY, contract.period.end)
            set_end(contract, end_date, Contract.EndReason.WITHDRAWAL)


def _undo_offer_change(change: TermsChange, now: datetime) -> None:
    contract = change.contract
    with locked(contract):
        change.refresh_from_db()
        _require_open(change, now)
        undo_change(contract, change, TermsChange.Status.WITHDRAWN, now=now)


def _is_not_given_up(contract: Contract) -> bool:
    return contract.status in Contract.LIVE and contract.end_reason != Contract.EndReason.WITHDRAWAL


def _require_open(signed: Signed, now: datetime) -> None:
    if not open_until(signed, timezone.localdate(now)):
        raise UnableToWithdraw(_("The ripensamento is not open for this contract."))
