"""Changes to an account that no payment brings. The same key twice is one entry."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from billing import ledger
from billing.models import Bill, LedgerEntry
from billing.payments.debts import debts
from billing.payments.record_payment import UnableToRecordPayment, check_amount
from billing.payments.signals import bill_paid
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


def use_credit(*, contract_id: int, today: date, key: str) -> None:
    """Set unused credit against the open bills that nothing is collecting. Hold the contract's lock."""
    for debt in debts(Q(bill__contract=contract_id)):
        amount = min(debt.owed - debt.time_barred, ledger.unused_credit(contract_id))
        if amount > 0 and not (debt.sent_debit or debt.pending_card_payment):
            ledger.post(ledger.offset(contract_id, debt.bill_id, amount, today, f"use:{key}:{debt.bill_id}"))
            if amount == debt.owed:
                bill_paid.send(Bill, bill=Bill.objects.get(pk=debt.bill_id), paid_date=today)


def _post_once(entry: ledger.Entry, amount: Decimal, *, most: Decimal) -> None:
    check_amount(amount)
    if LedgerEntry.objects.filter(key=entry.key).exists():
        return
    if amount > most:
        raise UnableToRecordPayment(_("The amount cannot be more than %(most)s.") % {"most": euro(most)})
    ledger.post([entry])
