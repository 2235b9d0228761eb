"""What staff do to an account by hand. The same key twice is one entry."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from billing import ledger
from billing.models import Bill, LedgerEntry
from billing.payments.record_payment import UnableToRecordPayment, check_amount
from foundation.formatting import euro
from subscriptions.models import Contract


@transaction.atomic
def refund_credit(*, contract: Contract, amount: Decimal, today: date, key: str) -> None:
    """Record that unused credit was paid back by bank transfer."""
    ledger.lock_contracts([contract.pk])
    entry = ledger.Entry(contract.pk, None, ledger.Kind.REFUND, amount, today, f"refund:{key}")
    _post_once(entry, amount, most=ledger.unused_credit(contract.pk))


@transaction.atomic
def write_off(*, bill: Bill, amount: Decimal, reason: str, today: date, key: str) -> None:
    """Give up part of a debt, as when the customer claims the two-year time bar."""
    ledger.lock_contracts([bill.contract_id])
    entry = ledger.Entry(
        bill.contract_id, bill.pk, ledger.Kind.WRITE_OFF, -amount, today, f"write-off:{key}", reason
    )
    _post_once(entry, amount, most=ledger.owed_on(bill))


def _post_once(entry: ledger.Entry, amount: Decimal, *, most: Decimal) -> None:
    check_amount(amount)
    if LedgerEntry.objects.filter(key=entry.key).exists():
        return
    if amount > most:
        raise UnableToRecordPayment(_("The amount cannot be more than %(most)s.") % {"most": euro(most)})
    ledger.post([entry])
