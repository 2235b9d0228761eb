from datetime import date, datetime

from django.conf import settings
from django.db import IntegrityError
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from foundation.formatting import last_day, short_date
from pricing.periods import DAY, add_months
from subscriptions import documents, notice_periods
from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, Happening, TermsChange
from subscriptions.release_mandate import release_mandate
from subscriptions.signals import contract_cancelled, contract_ended
from subscriptions.timeline import announce

Reason = Contract.EndReason


class UnableToEnd(Refusal):
    pass


def earliest_closure(today: date) -> date:
    """The first day without supply that a customer can ask for today."""
    return add_months(today, settings.CUSTOMER_RECESSO_MONTHS) + DAY


def give_recesso(*, contract: Contract, end_date: date, now: datetime) -> None:
    """The customer closes the supply. To change supplier they give none: the new one does."""
    with locked(contract):
        _require_open_ended(contract)
        earliest = earliest_closure(timezone.localdate(now))
        if end_date < earliest:
            raise UnableToEnd(
                _("With the notice due, the last day can be no sooner than %(date)s.")
                % {"date": short_date(last_day(earliest))}
            )
        set_end(contract, end_date, Reason.CLOSURE)
        announce(contract, Happening.RECESSO, now=now, day=end_date, pdf=documents.receipt)


def give_supplier_recesso(*, contract: Contract, reason: str, now: datetime) -> None:
    with locked(contract):
        _require_open_ended(contract)
        end_date = notice_periods.earliest_effect(timezone.localdate(now), settings.SUPPLIER_RECESSO_MONTHS)
        set_end(contract, end_date, Reason.SUPPLIER)
        announce(
            contract, Happening.SUPPLIER_RECESSO, now=now, day=end_date, note=reason, pdf=documents.receipt
        )


def switch_out(*, contract: Contract, end_date: date, now: datetime) -> None:
    """Another supplier takes the point from `end_date`, which may be past, or correct an earlier report."""
    with locked(contract):
        if (end_date, Reason.SWITCH_OUT) == (contract.end_date, contract.end_reason):
            return
        _reopen_if_switched_out(contract)
        _require_own_end(contract)
        if end_date <= contract.start_date:
            raise UnableToEnd(_("The supply must end after it starts."))
        set_end(contract, end_date, Reason.SWITCH_OUT)
        announce(contract, Happening.SWITCH_OUT, now=now, day=end_date)
        if end_date <= timezone.localdate(now):
            close(contract, now)


def call_off_end(*, contract: Contract, now: datetime) -> None:
    with locked(contract):
        _reopen_if_switched_out(contract)
        _require_own_end(contract)
        if not contract.end_date:
            raise UnableToEnd(_("No end is set for this supply."))
        _resume(contract, now)


def cancel(*, contract: Contract, reason: str, now: datetime) -> None:
    """Drop a contract whose supply cannot start, as when the switch is rejected."""
    with locked(contract):
        if contract.status != Contract.Status.PENDING:
            raise UnableToEnd(_("The contract is not awaiting activation."))
        mark_cancelled(contract, now)
        announce(contract, Happening.CANCELLED, now=now, day=timezone.localdate(now), note=reason)


# The steps below take a contract that is already locked.


def set_end(contract: Contract, end_date: date | None, reason: str) -> None:
    changed_from = min(contract.period.end, end_date or date.max)
    contract.end_date, contract.end_reason = end_date, reason
    try:
        # From the last day supplied, whose month becomes, or stops being, the closing one.
        save_amended(contract, changed_from - DAY)
    except IntegrityError:
        raise UnableToEnd(_("That day clashes with the dates of a contract on this point.")) from None


def close(contract: Contract, now: datetime) -> None:
    contract.status = Contract.Status.ENDED
    contract.save(update_fields=["status"])
    contract.changes.filter(status=TermsChange.Status.PLANNED).update(status=TermsChange.Status.WITHDRAWN)
    announce(contract, Happening.ENDED, now=now, day=contract.period.end)
    contract_ended.send(Contract, contract=contract, today=timezone.localdate(now))


def mark_cancelled(contract: Contract, now: datetime) -> None:
    contract.status = Contract.Status.CANCELLED
    contract.save(update_fields=["status"])
    contract.fee_events.all().delete()
    release_mandate(contract.mandate_id, timezone.localdate(now))
    if previous := contract.replaces:
        with locked(previous):
            _resume(previous, now)
    contract_cancelled.send(Contract, contract=contract, today=timezone.localdate(now))


def _resume(contract: Contract, now: datetime) -> None:
    set_end(contract, None, "")
    announce(contract, Happening.END_CALLED_OFF, now=now, day=timezone.localdate(now))


def _reopen_if_switched_out(contract: Contract) -> None:
    """A past day closes the contract at once, so a slip in it must be open to correction."""
    has_left = contract.status == Contract.Status.ENDED and contract.end_reason == Reason.SWITCH_OUT
    if has_left and not contract.successors.exclude(status=Contract.Status.CANCELLED).exists():
        contract.status = Contract.Status.ACTIVE


def _require_own_end(contract: Contract) -> None:
    if contract.status != Contract.Status.ACTIVE:
        raise UnableToEnd(_("The supply is not active."))
    if contract.successors.filter(status=Contract.Status.PENDING).exists():
        raise UnableToEnd(_("This supply ends when the next contract on the point starts."))


def _require_open_ended(contract: Contract) -> None:
    _require_own_end(contract)
    if contract.end_date:
        raise UnableToEnd(_("The end of this supply is already set."))
