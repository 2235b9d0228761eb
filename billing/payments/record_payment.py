"""Money that arrives for a bill, and money that the bank takes back."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from billing import ledger
from billing.models import Bill, LedgerEntry
from billing.payments.signals import bill_paid, bill_reopened
from offers.models import PaymentMethod
from pricing.money import NO_EUROS


class UnableToRecordPayment(Exception):
    pass


@transaction.atomic
def record_payment(
    *, bill: Bill, amount: Decimal, paid_date: date, key: str, method: str = PaymentMethod.TRANSFER
) -> bool:
    """What exceeds the debt becomes credit. The same key twice is one payment; the second returns False."""
    _check(amount)
    key = f"{method}:{key}"
    ledger.lock_contracts([bill.contract_id])
    if LedgerEntry.objects.filter(key=key).exists():
        return False
    owed = ledger.owed_on(bill)
    payment = ledger.Entry(bill.contract_id, bill.pk, ledger.Kind.PAYMENT, -amount, paid_date, key)
    surplus = max(amount - owed, NO_EUROS)
    ledger.post([payment, *ledger.offset(bill.contract_id, bill.pk, -surplus, paid_date, key)])
    if 0 < owed <= amount:
        bill_paid.send(Bill, bill=bill, paid_date=paid_date)
    return True


@transaction.atomic
def reverse_payment(*, bill: Bill, amount: Decimal, today: date, key: str, method: str) -> bool:
    """The bill is owed again, less any unused credit. The same key twice is one reversal."""
    _check(amount)
    key = f"{method}:{key}:return"
    ledger.lock_contracts([bill.contract_id])
    if LedgerEntry.objects.filter(key=key).exists():
        return False
    owed = ledger.owed_on(bill)
    covered = min(amount, max(ledger.unused_credit(bill.contract_id), NO_EUROS))
    reversal = ledger.Entry(bill.contract_id, bill.pk, ledger.Kind.RETURN, amount, today, key)
    ledger.post([reversal, *ledger.offset(bill.contract_id, bill.pk, covered, today, key)])
    if not owed and covered < amount:
        bill_reopened.send(Bill, bill=bill, today=today)
    return True


def _check(amount: Decimal) -> None:
    if not amount.is_finite() or amount <= 0 or amount != round(amount, 2):
        raise UnableToRecordPayment(_("Give an amount above zero, in euros and cents."))
