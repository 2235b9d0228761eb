from datetime import date
from typing import Any

from django.dispatch import receiver

from billing.models import Bill
from billing.payments import tasks
from billing.payments.arrears.interest import charge_late_interest, waive_late_interest
from billing.payments.correct_balance import undo_write_offs
from billing.payments.models import CardPayment, FormalNotice, InstalmentPlan
from billing.payments.signals import bill_paid
from billing.signals import bill_cancelled
from foundation.queueing import enqueue_on_commit


@receiver(bill_paid)
def charge_interest(bill: Bill, paid_date: date, **kwargs: Any) -> None:
    charge_late_interest(bill=bill, paid_date=paid_date)


@receiver(bill_cancelled)
def stop_collecting(bill: Bill, today: date, **kwargs: Any) -> None:
    undo_write_offs(bill=bill, today=today)
    waive_late_interest(bill=bill)
    InstalmentPlan.objects.filter(bill=bill, status=InstalmentPlan.Status.REQUESTED).delete()
    FormalNotice.objects.filter(bill=bill, sent_date=None).delete()
    for payment in bill.card_payments.filter(status=CardPayment.Status.PENDING, card=None):
        enqueue_on_commit(tasks.close_payment_page, payment.pk)
