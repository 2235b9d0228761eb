"""Drafts become numbered bills with their lines, months and ledger entries, by COPY."""

import json
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import count
from typing import Any

from django.db import connection

from billing.frozen import store_new
from billing.ledger import ENTRY_COLUMNS, opening_entries
from billing.models import (
    Adjustment,
    Bill,
    BilledMonth,
    Instalment,
    LedgerEntry,
    RateSheet,
)
from billing.run.draft import Draft
from billing.run.months import Revision
from billing.stored_lines import write_lines
from foundation.bulk import copy_rows, reserve_ids
from metering.models import ReadingKind
from offers.models import Supplier
from pricing.lines import Group
from pricing.money import ZERO

_MONTH_COLUMNS = (
    *("bill_id", "follows_id", "contract_id", "month", "revision", "reason", "inputs", "rate_sheet_id"),
    *("kind", "quantity", "estimated_quantity", "used_in_supply_year", "used_in_calendar_year"),
)


def write_bills(drafts: Sequence[Draft], *, parties: Mapping[int, str], today: date) -> list[int]:
    """Call it inside a transaction that holds the contracts' locks and is about to commit."""
    if not drafts:
        return []
    bills = dict(zip(reserve_ids(Bill, len(drafts)), drafts, strict=True))
    write_lines({bill_id: draft.lines for bill_id, draft in bills.items()})
    write_months(
        (bill_id, draft.contract_id, each) for bill_id, draft in bills.items() for each in draft.revisions
    )
    copy_rows(
        LedgerEntry,
        ENTRY_COLUMNS,
        (
            entry
            for bill_id, draft in bills.items()
            if draft.cancels_id is None
            for entry in opening_entries(bill_id, draft.contract_id, draft.charged, draft.credit_used, today)
        ),
    )
    Instalment.objects.bulk_create(each for draft in drafts for each in draft.new_instalments)
    carried = [
        Adjustment(pk=pk, bill_id=bill_id) for bill_id, draft in bills.items() for pk in draft.adjustment_ids
    ]
    Adjustment.objects.bulk_update(carried, ["bill"])

    # Last, because other workers wait for the numbers until this transaction ends. Keys are checked at commit.
    rows = [_bill_row(bill_id, draft, parties[draft.contract_id], today) for bill_id, draft in bills.items()]
    prefixes = dict(Supplier.objects.values_list("pk", "bill_prefix"))
    sequences = _take_numbers(Counter(draft.supplier_id for draft in drafts), today.year)
    for row in rows:
        row["sequence"] = next(sequences[row["supplier_id"]])
        row["number"] = f"{prefixes[row['supplier_id']]}-{today.year}-{row['sequence']:07d}"
    copy_rows(Bill, list(rows[0]), (tuple(row.values()) for row in rows))
    return list(bills)


def write_months(revisions: Iterable[tuple[int | None, int, Revision]]) -> None:
    """Each with its bill's id and its contract's."""
    revisions = list(revisions)
    if revisions:
        store_new(RateSheet, (each.sheet for _, _, each in revisions if each.sheet))
        copy_rows(BilledMonth, _MONTH_COLUMNS, (_month_row(*each) for each in revisions))


def _month_row(bill_id: int | None, contract_id: int, revision: Revision) -> tuple[Any, ...]:
    follows_id = None if bill_id else revision.earlier_bill_id
    head = (bill_id, follows_id, contract_id, revision.month, revision.number, revision.reason)
    if not (revision.inputs and revision.sheet):
        return (*head, None, None, ReadingKind.ACTUAL, ZERO, ZERO, ZERO, ZERO)
    inputs, used = revision.inputs, revision.inputs.consumption
    return (
        *head,
        json.dumps(inputs.to_record()),
        revision.sheet.id,
        inputs.kind,
        used.total,
        inputs.estimated,
        used.used_in_supply_year,
        used.used_in_calendar_year,
    )


def _bill_row(bill_id: int, draft: Draft, parties: str, today: date) -> dict[str, Any]:
    totals = draft.totals
    before_vat, vat, canone = totals.before_vat, totals.vat, totals.by_group[Group.CANONE]
    return {
        "id": bill_id,
        "public_id": uuid.uuid4(),
        "kind": draft.kind,
        "supplier_id": draft.supplier_id,
        "year": today.year,
        "contract_id": draft.contract_id,
        "customer_id": draft.customer_id,
        "version_id": draft.version_id,
        "cancels_id": draft.cancels_id,
        "issue_date": today,
        "due_date": draft.due_date,
        "start_date": draft.period.start,
        "end_date": draft.period.end,
        "payment_method": draft.payment_method,
        "quantity": draft.quantity,
        "estimated_quantity": draft.estimated_quantity,
        "before_vat": before_vat,
        "vat": vat,
        "total": before_vat + vat,
        "canone": canone,
        "credit_used": draft.credit_used,
        "amount_due": before_vat + vat + canone - draft.credit_used,
        "time_barred": draft.time_barred,
        "rests_on_example": draft.rests_on_example,
        "cuscinetto_change": -totals.by_group[Group.INSTALMENT],
        "cuscinetto_quantity_change": draft.cuscinetto_quantity_change,
        "parties": parties,
        "notes": json.dumps(draft.notes),
    }


def _take_numbers(wanted: Mapping[int, int], year: int) -> dict[int, Iterator[int]]:
    suppliers = sorted(wanted)  # the same order in every worker, so none deadlocks
    with connection.cursor() as cursor:
        cursor.execute(
            """
            INSERT INTO billing_numberseries AS series (supplier_id, year, last_sequence)
            SELECT supplier_id, %s, taken FROM unnest(%s::bigint[], %s::integer[]) AS wanted (supplier_id, taken)
            ON CONFLICT (supplier_id, year) DO UPDATE SET last_sequence = series.last_sequence + excluded.last_sequence
            RETURNING supplier_id, last_sequence
            """,
            [year, suppliers, [wanted[each] for each in suppliers]],
        )
        return {supplier_id: count(last - wanted[supplier_id] + 1) for supplier_id, last in cursor.fetchall()}
