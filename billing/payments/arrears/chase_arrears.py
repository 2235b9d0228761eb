"""The daily look at late bills. Disconnection is for a person to decide, outside Lucerna."""

from datetime import date, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from billing.ledger import lock_contracts
from billing.models import Bill
from billing.payments.debts import Debt, debt_on, debts
from billing.payments.models import FormalNotice, InstalmentPlan, Reminder
from billing.payments.notify import notify
from billing.payments.use_credit import use_waiting_credit


def chase_arrears(*, today: date, which: Q | None = None) -> None:
    """Remind, and later propose a formal notice to staff. `which` narrows it, as for `debts`."""
    use_waiting_credit(which or Q())
    not_at_the_end = Q(bill__formal_notice=None) | Q(bill__plan__status=InstalmentPlan.Status.GRANTED)
    for debt in debts((which or Q()) & not_at_the_end & Q(bill__due_date__lt=today)):
        if is_in_arrears(debt, today):
            _take_next_step(debt, today)
    FormalNotice.objects.filter(sent_date=None, bill__open=None).delete()


def is_in_arrears(debt: Debt, today: date) -> bool:
    """Late, with nothing on its way to collect it and no instalments waiting for an answer."""
    if (
        debt.awaits_plan
        or debt.pending_card_payment
        or debt.follows_cancelled_debit
        or debt.collection(today)
    ):
        return False
    return debt.payable(today).due_date + timedelta(days=settings.REMINDER_AFTER_DAYS) <= today


@transaction.atomic
def _take_next_step(seen: Debt, today: date) -> None:
    lock_contracts([seen.contract_id])
    debt = debt_on(seen.bill_id)
    if debt is None or not is_in_arrears(debt, today):
        return
    bill = Bill.objects.select_related("customer__user", "supplier").get(pk=debt.bill_id)
    if debt.is_in_plan:
        InstalmentPlan.objects.filter(bill=bill).update(status=InstalmentPlan.Status.BROKEN)
        Reminder.objects.filter(bill=bill).delete()
    reminder, is_new = Reminder.objects.get_or_create(bill=bill, defaults={"sent_date": today})
    if is_new:
        notify(bill.customer, "reminder", reminder.pk, bill=bill, debt=debt, plan_ended=debt.is_in_plan)
    elif reminder.sent_date + timedelta(days=settings.NOTICE_AFTER_DAYS) <= today and warrants_notice(debt):
        FormalNotice.objects.get_or_create(bill=bill, defaults={"proposed_date": today})


def warrants_notice(debt: Debt) -> bool:
    """The canone alone never leads to disconnection."""
    return debt.owed > debt.canone_owed
