"""Posting to a contract's ledger. Hold the contract's lock while deciding and posting."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum

from billing.models import Bill, LedgerEntry
from pricing.money import NO_EUROS
from subscriptions.models import Contract

Kind = LedgerEntry.Kind


class Entry(NamedTuple):
    contract_id: int
    bill_id: int | None
    kind: str
    amount: Decimal
    entry_date: date
    key: str
    note: str = ""


ENTRY_COLUMNS = Entry._fields


def lock_contracts(contract_ids: Iterable[int]) -> None:
    """Until the transaction ends; in order of id, so that two callers cannot deadlock."""
    list(
        Contract.objects.filter(pk__among=list(contract_ids))
        .order_by("pk")
        .select_for_update(no_key=True)
        .values_list("pk")
    )


def post(entries: Iterable[Entry]) -> None:
    LedgerEntry.objects.bulk_create(LedgerEntry(**entry._asdict()) for entry in entries)


def opening_entries(
    bill_id: int, contract_id: int, charged: Decimal, credit_used: Decimal, day: date
) -> list[Entry]:
    """A new bill's debt, less the credit that it uses. A bill below zero becomes credit."""
    key = f"bill:{bill_id}"
    debt = Entry(contract_id, bill_id, Kind.BILL, charged, day, key)
    return [debt, *offset(contract_id, bill_id, charged if charged < 0 else credit_used, day, key)]


def offset(contract_id: int, bill_id: int, amount: Decimal, day: date, key: str) -> list[Entry]:
    """Pay part of a bill from the unused credit or, below zero, move a bill's surplus to it."""
    if not amount:
        return []
    return [
        Entry(contract_id, bill_id, Kind.OFFSET, -amount, day, f"{key}:offset"),
        Entry(contract_id, None, Kind.OFFSET, amount, day, f"{key}:credit"),
    ]


def owed_on(bill: Bill) -> Decimal:
    return bill.entries.aggregate(sum=Sum("amount", default=NO_EUROS))["sum"]


def unused_credit(contract_id: int) -> Decimal:
    entries = LedgerEntry.objects.filter(contract=contract_id, bill=None)
    return NO_EUROS - entries.aggregate(sum=Sum("amount", default=NO_EUROS))["sum"]
