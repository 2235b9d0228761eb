import json
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing import ledger
from billing.mark_for_ricalcolo import mark
from billing.models import Bill, LedgerEntry
from billing.queries import lines_of
from billing.run.draft import Draft
from billing.run.write import write_bills
from billing.signals import bill_cancelled, bills_issued
from foundation.errors import Refusal
from pricing.lines import Totals
from pricing.money import NO_EUROS


class UnableToCancel(Refusal):
    pass


@transaction.atomic
def cancel_bill(*, bill: Bill, reason: str, today: date) -> Bill:
    """Issue a credit note for the whole bill. Its months and adjustments are then due again."""
    ledger.lock_contracts([bill.contract_id])
    _check(bill, reason)
    lines = [each._replace(line=each.line.reversed()) for each in lines_of(bill)]
    draft = Draft(
        kind=Bill.Kind.CREDIT_NOTE,
        cancels_id=bill.pk,
        contract_id=bill.contract_id,
        customer_id=bill.customer_id,
        supplier_id=bill.supplier_id,
        version_id=bill.version_id,
        period=bill.period,
        due_date=today,
        payment_method=bill.payment_method,
        lines=lines,
        totals=Totals.of(each.line for each in lines),
        quantity=-bill.quantity,
        estimated_quantity=-bill.estimated_quantity,
        rests_on_example=bill.rests_on_example,
        cuscinetto_quantity_change=-bill.cuscinetto_quantity_change,
        notes={"reason": reason.strip()},
    )
    [note_id] = write_bills([draft], parties={bill.contract_id: json.dumps(bill.parties)}, today=today)
    note = Bill.objects.get(pk=note_id)
    _credit(bill, note, today)
    bill.adjustments.update(bill=None)
    mark(bill.months.values_list("contract", "month"))
    bill_cancelled.send(Bill, bill=bill, credit_note=note, today=today)
    bills_issued.send(Bill, bill_ids=[note_id])
    return note


def _check(bill: Bill, reason: str) -> None:
    if not reason.strip():
        raise UnableToCancel(_("Give the reason; the credit note prints it."))
    if bill.kind == Bill.Kind.CREDIT_NOTE:
        raise UnableToCancel(_("A credit note cannot be cancelled."))
    if Bill.objects.filter(cancels=bill).exists():
        raise UnableToCancel(_("This bill is already cancelled."))
    later = Bill.objects.filter(contract=bill.contract_id, pk__gt=bill.pk, cancels=None, credit_note=None)
    revised = later.filter(months__month__in=bill.months.values("month"))
    if "rata_fissa" in bill.notes:
        revised |= later.filter(kind=Bill.Kind.CLOSING)
    if blocking := revised.order_by("-pk").first():
        raise UnableToCancel(
            _("Bill %(number)s builds on this one; cancel that first.") % {"number": blocking.number}
        )


def _credit(bill: Bill, note: Bill, today: date) -> None:
    """The note pays off its bill; whatever had been paid on that becomes credit."""
    key, amount = f"bill:{note.pk}", note.total + note.canone
    left = ledger.owed_on(bill) + amount
    moved = left if left < 0 else min(left, max(ledger.unused_credit(bill.contract_id), NO_EUROS))
    entry = ledger.Entry(
        bill.contract_id, bill.pk, LedgerEntry.Kind.CREDIT_NOTE, amount, today, key, note.number
    )
    ledger.post([entry, *ledger.offset(bill.contract_id, bill.pk, moved, today, key)])
