"""Bills become FatturaPA files, kept in the database in batches until they are exported."""

import logging
import string
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.documents.content.parties import Buyer, Parties
from billing.documents.fatturapa.check import buyer_faults, seller_faults
from billing.documents.fatturapa.write import MOST_LINES, write_invoice
from billing.documents.models import EInvoice, EInvoiceBatch
from billing.documents.queries import bills_without_einvoice
from billing.models import Bill, BillLine
from billing.stored_lines import BilledLine, read_lines
from foundation.bulk import reserve_ids
from foundation.locks import lock_by_name

logger = logging.getLogger(__name__)

BATCH_SIZE = 500
_DIGITS = string.digits + string.ascii_uppercase


class RefusedBill(NamedTuple):
    number: str
    reason: str


@dataclass
class Prepared:
    files: int = 0
    refused: list[RefusedBill] = field(default_factory=list)


class UnableToWriteInvoice(Exception):
    pass


def prepare_batches(*, now: datetime) -> Prepared:
    """For every bill without a file. One that cannot be written is reported, and tried again next time."""
    prepared = Prepared()
    last_id: int | None = 0
    while last_id is not None:
        last_id = _prepare_batch(last_id, now, prepared)
    return prepared


def mark_as_rejected(*, invoices: QuerySet[EInvoice]) -> int:
    """Their bills go in the next batch again, with the same number and date, under a new file name."""
    return invoices.filter(is_rejected=False).update(is_rejected=True)


@transaction.atomic
def _prepare_batch(after_id: int, now: datetime, prepared: Prepared) -> int | None:
    """The id of the last bill that it looked at, or None if there was none."""
    # One batch at a time, so that a second export sees the files of the first.
    lock_by_name("fatturapa")
    waiting = (
        bills_without_einvoice()
        .filter(pk__gt=after_id, issue_date__lte=timezone.localdate(now))
        .annotate(was_rejected=Exists(EInvoice.objects.filter(bill=OuterRef("pk"))))
    )
    bills = list(waiting.select_related("cancels", "customer").order_by("pk")[:BATCH_SIZE])
    if not bills:
        return None
    lines = read_lines(BillLine.objects.filter(bill__in=bills))
    batch, invoices = EInvoiceBatch(created_at=now), []
    for invoice_id, bill in zip(reserve_ids(EInvoice, len(bills)), bills, strict=True):
        try:
            name, xml = _file(bill, lines.get(bill.pk, []), invoice_id, bill.was_rejected)
        except UnableToWriteInvoice as error:
            prepared.refused.append(RefusedBill(bill.number, str(error)))
        except Exception as error:
            logger.exception("Bill %s could not be written as an e-invoice", bill.number)
            prepared.refused.append(RefusedBill(bill.number, f"{type(error).__name__}: {error}"))
        else:
            invoices.append(EInvoice(pk=invoice_id, batch=batch, bill=bill, file_name=name, xml=xml))
    if invoices:
        batch.save()
        prepared.files += len(EInvoice.objects.bulk_create(invoices))
    return bills[-1].pk


def _file(bill: Bill, lines: list[BilledLine], invoice_id: int, was_rejected: bool) -> tuple[str, bytes]:
    parties = Parties.from_record(bill.parties)
    if was_rejected or any(buyer_faults(parties.customer)):
        # The bill is frozen, so staff correct the customer, and the file takes that.
        corrected = Buyer(**{each.name: getattr(bill.customer, each.name) for each in fields(Buyer)})
        parties = replace(parties, customer=corrected)
    faults = [*seller_faults(parties.supplier), *buyer_faults(parties.customer)]
    if len(lines) > MOST_LINES:
        faults.append(_("it has more lines than FatturaPA allows"))
    if faults:
        raise UnableToWriteInvoice("; ".join(faults))
    progressive = _progressive(invoice_id)
    xml = write_invoice(bill, parties, lines, progressive=progressive)
    return f"IT{parties.supplier.vat_number}_{progressive}.xml", xml


def _progressive(number: int) -> str:
    """Five digits in base 36, enough for 60 million files. No lower case: some disks ignore it."""
    if number >= len(_DIGITS) ** 5:
        raise UnableToWriteInvoice(_("the file names are used up"))
    return "".join(_DIGITS[number // len(_DIGITS) ** place % len(_DIGITS)] for place in range(4, -1, -1))
