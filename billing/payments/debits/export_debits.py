"""The next file for each supplier's bank, as a set operation under the contracts' locks."""

import gzip
import io
import secrets
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import IO, Any, NamedTuple, cast

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from accounts.models import Mandate
from billing.ledger import lock_contracts
from billing.models import OpenBill
from billing.payments.debits import sepa_xml
from billing.payments.debits.mandates import lapse_mandates, stop_mandate
from billing.payments.debits.parties import Unusable, creditor_of, debtors, instruction_for
from billing.payments.debts import Collection, Debt, debts
from billing.payments.models import Debit, DebitFile
from billing.payments.use_credit import use_waiting_credit
from foundation.bulk import collector_paused, copy_rows
from offers.models import PaymentMethod, Supplier


class LeftOut(NamedTuple):
    name: str
    reason: str


@dataclass
class Export:
    files: list[DebitFile] = field(default_factory=list)
    bills_left_out: list[LeftOut] = field(default_factory=list)
    suppliers_left_out: list[LeftOut] = field(default_factory=list)
    unusable_mandate_ids: set[int] = field(default_factory=set)


class _Planned(NamedTuple):
    debt: Debt
    instruction: sepa_xml.Instruction


_Batches = dict[tuple[date, str], list[_Planned]]


@sensitive_variables()  # keeps IBANs out of error reports
def export_debits(
    *,
    file_format: str,
    now: datetime,
    which: Q | None = None,
    before_commit: Callable[[DebitFile], None] = lambda file: None,
) -> Export:
    """Each supplier's file commits with its debits. A debtor or a supplier at fault holds up no other.

    `which` narrows it, as for `debts`. If `before_commit` raises, that file's debits stay unsent.
    """
    today, export = timezone.localdate(now), Export()
    scope = (which or Q()) & Q(bill__contract__payment_method=PaymentMethod.DIRECT_DEBIT)
    lapse_mandates(today=today)
    use_waiting_credit(scope)
    for supplier in Supplier.objects.order_by("pk"):
        try:
            with collector_paused(), transaction.atomic():
                if file := _file_for(supplier, scope & Q(bill__supplier=supplier), file_format, now, export):
                    before_commit(file)
                    export.files.append(file)
        except Unusable as fault:
            export.suppliers_left_out.append(LeftOut(supplier.name, str(fault)))
    # Left active, they would promise a debit for ever and no reminder would go out. Last, as it takes more locks.
    for mandate in Mandate.objects.filter(pk__among=export.unusable_mandate_ids):
        stop_mandate(mandate=mandate, status=Mandate.Status.SUSPENDED, today=today)
    return export


def _file_for(
    supplier: Supplier, scope: Q, file_format: str, now: datetime, export: Export
) -> DebitFile | None:
    today = timezone.localdate(now)
    due = _lock_and_list(scope, today)
    if not due:
        return None
    creditor = creditor_of(supplier, file_format)
    batches = _plan(due, creditor, export)
    if not batches:
        return None
    message_id = f"{supplier.bill_prefix}-{today:%Y%m%d}-{secrets.token_hex(5).upper()}"
    numbered = {
        f"{message_id}-{number}": (*key, batches[key]) for number, key in enumerate(sorted(batches), start=1)
    }
    message = sepa_xml.Message(
        message_id,
        timezone.localtime(now),
        creditor,
        [
            sepa_xml.Batch(batch_id, day, sequence, [each.instruction for each in planned])
            for batch_id, (day, sequence, planned) in numbered.items()
        ],
    )
    file = DebitFile.objects.create(
        supplier=supplier,
        message_id=message_id,
        format=file_format,
        created_at=now,
        count=message.debits,
        total=message.total,
        gzipped=_gzipped(message, file_format),
    )
    copy_rows(
        Debit,
        (
            *("file_id", "batch", "reference", "bill_id", "mandate_id"),
            *("amount", "collection_date", "status", "reason_code"),
        ),
        (
            (file.pk, batch_id, each.reference, debt.bill_id, debt.mandate_id, each.amount, day, "sent", "")
            for batch_id, (day, _, planned) in numbered.items()
            for debt, each in planned
        ),
    )
    Mandate.objects.filter(pk__in=file.debits.values("mandate")).update(last_presented_date=today)
    return file


def _lock_and_list(scope: Q, today: date) -> list[tuple[Debt, Collection]]:
    """Debts are read after the locks are taken, so whatever another export or a card did is seen."""
    locked = set(OpenBill.objects.filter(scope).values_list("bill__contract", flat=True))
    if not locked:
        return []
    lock_contracts(locked)
    horizon = today + timedelta(days=settings.SDD_DAYS_AHEAD)
    return [
        (debt, collection)
        for debt in debts(scope)
        if debt.contract_id in locked
        and (collection := debt.next_collection(today))
        and collection.day <= horizon
    ]


def _plan(due: list[tuple[Debt, Collection]], creditor: sepa_xml.Creditor, export: Export) -> _Batches:
    mandates: dict[Any, Any] = debtors({debt.mandate_id for debt, _ in due if debt.mandate_id})
    presented = {pk for pk, each in mandates.items() if each.last_presented_date}
    batches: _Batches = defaultdict(list)
    for debt, collection in due:
        try:
            instruction = instruction_for(debt, collection.amount, mandates[debt.mandate_id], creditor)
        except Unusable as fault:
            export.bills_left_out.append(LeftOut(debt.number, str(fault)))
            export.unusable_mandate_ids.add(mandates[debt.mandate_id].id)
            continue
        sequence = "FRST" if settings.SDD_SEND_FRST and debt.mandate_id not in presented else "RCUR"
        presented.add(debt.mandate_id)
        batches[collection.day, sequence].append(_Planned(debt, instruction))
    return batches


def _gzipped(message: sepa_xml.Message, file_format: str) -> bytes:
    write = sepa_xml.write_pain_008
    if file_format == DebitFile.Format.CBI:
        write = sepa_xml.write_wrapped_cbi if settings.SDD_CBI_WRAPPER else sepa_xml.write_cbi
    buffer = io.BytesIO()
    with gzip.GzipFile(fileobj=buffer, mode="wb", compresslevel=3) as out:
        write(message, cast(IO[bytes], out))
    return buffer.getvalue()
