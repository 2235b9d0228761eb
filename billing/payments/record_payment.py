"""Money that arrives for a bill, and money that the bank takes back."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from billing import ledger
from billing.models import Bill, LedgerEntry, OpenBill
from billing.payments.signals import bill_paid, bill_reopened
from billing.payments.use_credit import use_credit
from foundation.errors import Refusal
from offers.models import PaymentMethod
from pricing.money import NO_EUROS


class UnableToRecordPayment(Refusal):
    pass


class Payment(NamedTuple):
    bill: Bill
    amount: Decimal
    paid_date: date
    key: str
    method: str

    @property
    def ledger_key(self) -> str:
        """It starts with the method, which is how the statement knows it."""
        return f"{self.method}:{self.key}"


def record_payment(
    *, bill: Bill, amount: Decimal, paid_date: date, key: str, method: str = PaymentMethod.TRANSFER
) -> bool:
    """A surplus pays other open bills or becomes credit. The same key again changes nothing, and returns False."""
    return bool(record_payments([Payment(bill, amount, paid_date, key, method)]))


@transaction.atomic
def record_payments(payments: Collection[Payment]) -> int:
    """`record_payment` for many, in a fixed number of queries. Returns how many were new."""
    for payment in payments:
        check_amount(payment.amount)
    ledger.lock_contracts({each.bill.contract_id for each in payments})
    new = {each.ledger_key: each for each in payments}
    for known in LedgerEntry.objects.filter(key__in=list(new)).values_list("key", flat=True):
        del new[known]
    open_bills = OpenBill.objects.filter(bill__among=[each.bill.pk for each in payments])
    owed = dict(open_bills.values_list("bill", "owed"))
    entries, paid, overpaid = [], [], set()
    for key, (bill, amount, paid_date, *_rest) in new.items():
        before = owed.get(bill.pk, NO_EUROS)
        owed[bill.pk] = max(before - amount, NO_EUROS)
        entries.append(ledger.Entry(bill.contract_id, bill.pk, ledger.Kind.PAYMENT, -amount, paid_date, key))
        if amount > before:
            entries += ledger.offset(bill.contract_id, bill.pk, before - amount, paid_date, key)
            overpaid.add(bill.contract_id)
        if 0 < before <= amount:
            paid.append((bill, paid_date))
    ledger.post(entries)
    for bill, paid_date in paid:
        bill_paid.send(Bill, bill=bill, paid_date=paid_date)
    use_credit(overpaid)
    return len(new)


@transaction.atomic
def reverse_payment(*, bill: Bill, amount: Decimal, today: date, key: str, method: str) -> bool:
    """The bill is owed again, less any unused credit. The same key twice is one reversal."""
    check_amount(amount)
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


def check_amount(amount: Decimal) -> None:
    if not amount.is_finite() or amount <= 0 or amount != round(amount, 2):
        raise UnableToRecordPayment(_("Give an amount above zero, in euros and cents."))
