"""Changes to an account that no payment brings. The same key again changes nothing, and returns False."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Sum
from django.utils.translation import gettext as _

from billing import ledger
from billing.models import Bill, LedgerEntry
from billing.payments.record_payment import UnableToRecordPayment, check_amount
from foundation.formatting import euro
from subscriptions.models import Contract


@transaction.atomic
def refund_credit(*, contract: Contract, amount: Decimal, today: date, key: str) -> bool:
    """Record that unused credit was paid back by bank transfer."""
    ledger.lock_contracts([contract.pk])
    entry = ledger.Entry(contract.pk, None, ledger.Kind.REFUND, amount, today, f"refund:{key}")
    return _post_once(entry, amount, most=ledger.unused_credit(contract.pk))


@transaction.atomic
def write_off(*, bill: Bill, amount: Decimal, reason: str, today: date, key: str) -> bool:
    """Give up part of a debt, as when the customer claims the two-year time bar."""
    ledger.lock_contracts([bill.contract_id])
    entry = ledger.Entry(
        bill.contract_id, bill.pk, ledger.Kind.WRITE_OFF, -amount, today, f"write-off:{key}", reason
    )
    return _post_once(entry, amount, most=ledger.owed_on(bill))


def undo_write_offs(*, bill: Bill, today: date) -> None:
    """For a bill just cancelled, whose credit note has turned what was written off into credit."""
    write_offs = bill.entries.filter(kind=ledger.Kind.WRITE_OFF)
    if amount := -write_offs.aggregate(sum=Sum("amount", default=0))["sum"]:
        key = f"write-off-undone:{bill.pk}"
        covered = min(amount, ledger.unused_credit(bill.contract_id))
        undone = ledger.Entry(bill.contract_id, bill.pk, ledger.Kind.WRITE_OFF, amount, today, key)
        ledger.post([undone, *ledger.offset(bill.contract_id, bill.pk, covered, today, key)])


def _post_once(entry: ledger.Entry, amount: Decimal, *, most: Decimal) -> bool:
    check_amount(amount)
    if LedgerEntry.objects.filter(key=entry.key).exists():
        return False
    if amount > most:
        raise UnableToRecordPayment(_("The amount cannot be more than %(most)s.") % {"most": euro(most)})
    ledger.post([entry])
    return True
