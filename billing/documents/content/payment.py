"""What is to be paid and how, and how the account stood when the bill was issued."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet, Subquery, Sum

from billing.documents.content.parties import DebitMandate
from billing.documents.content.source import Source
from billing.models import Bill, LedgerEntry
from billing.timetable import time_bar_date
from foundation.prepared import prepared
from offers.models import PaymentMethod
from pricing.calendars import TARGET
from pricing.money import NO_EUROS


@dataclass(frozen=True)
class UnpaidBill:
    number: str
    due_date: date
    owed: Decimal


@dataclass(frozen=True)
class Debit:
    """The bill is the SEPA pre-notification of this collection."""

    amount: Decimal
    collection_date: date
    mandate: DebitMandate


@dataclass(frozen=True)
class TimeBar:
    amount: Decimal
    before_date: date
    rest: Decimal  # due whatever the customer decides


@dataclass(frozen=True, kw_only=True)
class Payment:
    amount_due: Decimal | None  # none unless above zero
    credit: Decimal | None  # what a document below zero leaves to the customer
    due_date: date
    method: str
    debit: Debit | None
    time_bar: TimeBar | None
    unpaid: tuple[UnpaidBill, ...]
    unpaid_total: Decimal


def payment_of(source: Source) -> Payment:
    bill, mandate = source.bill, source.parties.mandate
    collectable = bill.amount_due - bill.time_barred
    is_debited = bill.payment_method == PaymentMethod.DIRECT_DEBIT and not source.is_credit_note
    unpaid = _unpaid_before(bill)
    debit = Debit(collectable, TARGET.on_or_after(bill.due_date), mandate) if mandate else None
    return Payment(
        amount_due=bill.amount_due if bill.amount_due > 0 else None,
        credit=-bill.amount_due if bill.amount_due < 0 else None,
        due_date=bill.due_date,
        method=bill.payment_method,
        debit=debit if is_debited and collectable > 0 else None,
        time_bar=TimeBar(bill.time_barred, time_bar_date(bill.issue_date), collectable)
        if bill.time_barred
        else None,
        unpaid=unpaid,
        unpaid_total=sum((each.owed for each in unpaid), NO_EUROS),
    )


def _unpaid_before(bill: Bill) -> tuple[UnpaidBill, ...]:
    return tuple(UnpaidBill(*row) for row in _overdue(bill.contract_id, f"bill:{bill.pk}", bill.issue_date))


@prepared
def _overdue(contract_id: int, before_key: str, day: date) -> QuerySet[LedgerEntry, Any]:
    """A contract's entries are written under its lock, so lower ids are what was known at the time."""
    own_entry = LedgerEntry.objects.filter(key=before_key).values("pk")
    return (
        LedgerEntry.objects.filter(contract=contract_id, pk__lt=Subquery(own_entry), bill__due_date__lt=day)
        .values_list("bill__number", "bill__due_date")
        .annotate(owed=Sum("amount"))
        .filter(owed__gt=0)
        .order_by("bill__due_date", "bill__number")
    )
