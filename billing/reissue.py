"""Billing one contract now, outside a run."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.cancel_bill import cancel_bill
from billing.models import Bill
from billing.run.chunk import bill_contracts
from billing.run.context import RunContext
from foundation.errors import Refusal
from pricing.periods import month_of
from subscriptions.models import Contract


class UnableToBill(Refusal):
    pass


@transaction.atomic
def cancel_and_reissue(*, bill: Bill, reason: str, today: date) -> Bill | None:
    """Both documents or neither. None if nothing is owed any more for the bill's months."""
    cancel_bill(bill=bill, reason=reason, today=today)
    last_month = bill.period.last_day.replace(day=1)
    apart = bill.kind == Bill.Kind.RICALCOLO
    return bill_now(bill.contract_id, RunContext.load(month=last_month, today=today, ricalcoli_apart=apart))


@transaction.atomic
def bill_ricalcoli_apart(*, contract: Contract, today: date) -> Bill:
    """The waiting ricalcoli on a document of their own. On Rata Fissa they then skip the cuscinetto."""
    bill = bill_now(
        contract.pk, RunContext.load(month=today.replace(day=1), today=today, ricalcoli_apart=True)
    )
    if bill is None:
        raise UnableToBill(_("No difference is waiting to be billed."))
    if bill.version.has_rata_fissa and bill.period.end <= month_of(bill.start_date).end:
        raise UnableToBill(_("On Rata Fissa only a conguaglio of more than a month is billed apart."))
    return bill


def bill_now(contract_id: int, context: RunContext) -> Bill | None:
    outcome = bill_contracts([contract_id], context)
    if outcome.holds:
        raise UnableToBill(outcome.holds[0].reason)
    return Bill.objects.filter(pk__in=outcome.bill_ids).first()
