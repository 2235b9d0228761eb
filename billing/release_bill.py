"""Reviewing a bill that was held as anomalous."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from billing.ledger import lock_contracts
from billing.models import Bill, Hold
from billing.reissue import UnableToBill, bill_now
from billing.run.chunk import prepare_bills
from billing.run.context import RunContext
from billing.stored_lines import BilledLine


def draft_behind(hold: Hold, *, today: date) -> list[BilledLine]:
    """The lines that the bill would have now."""
    prepared = prepare_bills([hold.contract_id], RunContext.load(month=hold.run_month, today=today))
    return [line for draft in prepared.drafts + prepared.anomalous for line in draft.lines]


@transaction.atomic
def release_bill(*, hold: Hold, by: User, today: date) -> Bill:
    """Issue it, if its total is still the one that was reviewed."""
    lock_contracts([hold.contract_id])
    if not Hold.objects.filter(pk=hold.pk, kind=Hold.Kind.ANOMALOUS).update(released_by=by):
        raise UnableToBill(_("Only a bill held as anomalous can be released."))
    bill = bill_now(hold.contract_id, RunContext.load(month=hold.run_month, today=today))
    if bill is None:
        raise UnableToBill(_("No difference is waiting to be billed."))
    return bill
