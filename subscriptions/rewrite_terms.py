"""Keeps a locked contract's `ContractTerms` in step with its changes of terms."""

from datetime import date, datetime

from subscriptions.locking import save_amended
from subscriptions.models import Contract, ContractTerms, Happening, TermsChange
from subscriptions.timeline import announce


def apply_change(contract: Contract, change: TermsChange, *, now: datetime) -> None:
    """Write a change that now stands, and tell the customer of older ones that it displaces."""
    for older in _prevailing(contract, ignoring=change):
        if older.effective_date >= change.effective_date:
            _announce(contract, Happening.CHANGE_DROPPED, older, now)
    _rewrite(contract, change.effective_date)


def undo_change(contract: Contract, change: TermsChange, status: str, *, now: datetime) -> None:
    """Take a change back, and tell the customer of older ones that it had displaced and that now return."""
    before = _prevailing(contract)
    change.status = status
    change.save(update_fields=["status"])
    _rewrite(contract, change.effective_date)
    if change in before and change.kind != TermsChange.Kind.OFFER:
        _announce(contract, Happening.CHANGE_DROPPED, change, now)
    for older in _prevailing(contract):
        if older not in before:
            _announce(contract, Happening.CHANGE_RESTORED, older, now)


def drop_discounts(contract: Contract, terms: ContractTerms, from_date: date) -> None:
    """Let expired terms go on without their discounts, up to whatever follows them."""
    end_date = terms.end_date
    _set_end(terms, from_date)
    contract.terms.create(
        version=terms.version,
        start_date=from_date,
        end_date=end_date,
        counted_from_date=terms.counted_from_date,
        duration_from_date=terms.began_date,
        with_discounts=False,
    )
    save_amended(contract, from_date)


def _announce(contract: Contract, kind: Happening, change: TermsChange, now: datetime) -> None:
    announce(contract, kind, now=now, day=change.effective_date, subject=change.version)


def _rewrite(contract: Contract, from_date: date) -> None:
    """Replay the changes from a day on, so that undoing one brings back whatever it had displaced."""
    contract.terms.filter(start_date__gte=from_date).delete()
    last = contract.terms.select_related("version").latest("start_date")
    for change in _prevailing(contract):
        if change.effective_date >= from_date:
            _set_end(last, change.effective_date)
            last = _stretch_after(last, change)
    _set_end(last, None)
    save_amended(contract, from_date)


def _prevailing(contract: Contract, ignoring: TermsChange | None = None) -> list[TermsChange]:
    """In order of time. From its first day, the newer of two changes wins."""
    prevailing: list[TermsChange] = []
    for change in contract.changes.filter(status__in=TermsChange.STANDING).select_related("version__offer"):
        if change != ignoring:
            prevailing = [older for older in prevailing if older.effective_date < change.effective_date]
            prevailing.append(change)
    return prevailing


def _stretch_after(previous: ContractTerms, change: TermsChange) -> ContractTerms:
    # Only the customer's own change restarts the supply months; a unilateral one keeps the expiry too.
    restarts = change.kind == TermsChange.Kind.OFFER
    return ContractTerms(
        contract_id=previous.contract_id,
        version=change.version,
        start_date=change.effective_date,
        counted_from_date=change.effective_date if restarts else previous.counted_from_date,
        duration_from_date=previous.began_date if change.kind == TermsChange.Kind.UNILATERAL else None,
    )


def _set_end(terms: ContractTerms, end_date: date | None) -> None:
    terms.end_date = end_date
    terms.save()
