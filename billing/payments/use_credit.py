"""Credit pays open bills first, so nobody is asked for money that the supplier holds for them."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Max, Q, QuerySet, Sum

from billing import ledger
from billing.models import Bill, LedgerEntry, OpenBill
from billing.payments.debts import debts
from billing.payments.signals import bill_paid


def use_waiting_credit(which: Q) -> None:
    """Before collecting or chasing: a bill below zero leaves its credit unused. `which` is as for `debts`."""
    owing = OpenBill.objects.filter(which).values("bill__contract")
    use_credit([contract_id for contract_id, *_ in _credits(Q(contract__in=owing))])


def use_credit(contract_ids: Collection[int]) -> None:
    """Oldest bill first, leaving alone those that a debit or a card is collecting."""
    if not contract_ids:
        return
    with transaction.atomic():
        ledger.lock_contracts(contract_ids)
        credits = {row[0]: row[1:] for row in _credits(Q(contract__among=contract_ids))}
        entries, paid_dates = [], {}
        for debt in debts(Q(bill__contract__among=credits)):
            balance, last_entry, credit_date = credits[debt.contract_id]
            amount = min(debt.owed - debt.time_barred, -balance)
            if amount > 0 and not (debt.sent_debit or debt.pending_card_payment):
                credits[debt.contract_id] = (balance + amount, last_entry, credit_date)
                # As of the day that the credit was there, so that no interest runs after it.
                day, key = max(credit_date, debt.issue_date), f"use:{last_entry}:{debt.bill_id}"
                entries += ledger.offset(debt.contract_id, debt.bill_id, amount, day, key)
                if amount == debt.owed:
                    paid_dates[debt.bill_id] = day
        ledger.post(entries)
        for bill in Bill.objects.filter(pk__among=paid_dates):
            bill_paid.send(Bill, bill=bill, paid_date=paid_dates[bill.pk])


def _credits(which: Q) -> QuerySet[LedgerEntry, tuple[int, Decimal, int, date]]:
    """Each contract in credit, with its balance below zero and the id and date of its last movement."""
    by_contract = LedgerEntry.objects.filter(which, bill=None).values_list("contract")
    sums = by_contract.annotate(balance=Sum("amount"), last=Max("pk"), day=Max("entry_date"))
    return sums.filter(balance__lt=0).values_list("contract", "balance", "last", "day")
