from datetime import date, datetime

from django.db import IntegrityError
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from subscriptions import queries
from subscriptions.early_start import require_request_if_early
from subscriptions.end_supply import close, set_end
from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, Happening
from subscriptions.models.application import START_EVENTS
from subscriptions.signals import contract_activated
from subscriptions.timeline import announce


class UnableToStart(Refusal):
    pass


def activate(*, contract: Contract, start_date: date | None = None, now: datetime) -> None:
    """Record that the supply has begun: on its decorrenza, or on the day that the distributor reports."""
    today = timezone.localdate(now)
    with locked(contract):
        _require_pending(contract)
        start_date = start_date or contract.start_date
        if start_date > today:
            raise UnableToStart(_("A supply cannot be activated before its first day."))
        if contract.signed_at and start_date < timezone.localdate(contract.signed_at):
            raise UnableToStart(_("A supply cannot start before it was signed."))
        if start_date < contract.start_date and hasattr(contract, "application"):
            require_request_if_early(contract.application, start_date)
        if start_date != contract.start_date:
            _move_start(contract, start_date, now)
        contract.status, contract.awaits_distributor = Contract.Status.ACTIVE, False
        save_amended(contract, start_date)
        if previous := contract.replaces:
            with locked(previous):
                close(previous, now)
        offer = queries.version_on(contract, start_date).offer
        announce(contract, Happening.ACTIVATED, now=now, day=start_date, subject=offer)
        contract_activated.send(Contract, contract=contract, today=today)


def postpone(*, contract: Contract, start_date: date, reason: str, now: datetime) -> None:
    """Move the decorrenza to a later day, and tell the customer at once."""
    with locked(contract):
        _require_pending(contract)
        if start_date <= contract.start_date or start_date < timezone.localdate(now):
            raise UnableToStart(_("The new decorrenza must be later than the present one, and not past."))
        _move_start(contract, start_date, now)
        announce(contract, Happening.POSTPONED, now=now, day=start_date, note=reason)


def _require_pending(contract: Contract) -> None:
    if contract.status != Contract.Status.PENDING:
        raise UnableToStart(_("The contract is not awaiting activation."))


def _move_start(contract: Contract, start_date: date, now: datetime) -> None:
    """The terms, the starting fee and the end of the contract it replaces all move with it."""
    former_date, contract.start_date = contract.start_date, start_date
    try:
        # Whichever of the two contracts gives up days goes first, so that they never overlap.
        if start_date < former_date:
            _move_handover(contract, now)
        contract.save()
        if start_date > former_date:
            _move_handover(contract, now)
    except IntegrityError:
        raise UnableToStart(_("That day clashes with the dates of a contract on this point.")) from None
    contract.terms.update(start_date=start_date, counted_from_date=start_date)
    contract.fee_events.filter(event__in=START_EVENTS).update(event_date=start_date)
    save_amended(contract, min(former_date, start_date))


def _move_handover(contract: Contract, now: datetime) -> None:
    if previous := contract.replaces:
        with locked(previous):
            set_end(previous, contract.start_date, Contract.EndReason.SWITCH_OUT)
            announce(previous, Happening.SWITCH_OUT, now=now, day=contract.start_date)
