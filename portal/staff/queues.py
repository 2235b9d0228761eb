"""What is waiting for someone, each with the list where it is dealt with."""

from datetime import date
from typing import Any, NamedTuple

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import Message
from billing.documents.models import Delivery, EInvoiceBatch
from billing.payments.debits.outcomes import unanswered
from billing.payments.models import BankMovement, Debit, FormalNotice, InstalmentPlan
from foundation.admin import COUNTED_AHEAD
from loyalty.models import Redemption
from portal.models import Enquiry
from subscriptions.models import Application, TechnicalRequest


class Queue(NamedTuple):
    label: str
    url: str
    size: int
    has_more: bool
    is_late: bool


def queues_for(request: HttpRequest, *, today: date) -> list[Queue]:
    enquiries = Enquiry.objects.filter(answered_at=None)
    late_answers = enquiries.filter(due_date__lt=today)
    late_debits = Debit.objects.filter(unanswered(today))
    queues: list[tuple[str, QuerySet[Any], dict[str, str]]] = [
        (_("Applications waiting"), *_with_status(Application, Application.Status.WAITING, "status")),
        (_("Complaints and requests to answer"), enquiries, {"state": "waiting"}),
        (_("Answers past their limit"), late_answers, {"state": "late"}),
        (_("Technical requests"), *_with_status(TechnicalRequest, TechnicalRequest.Status.OPEN)),
        (_("Bills to print"), *_with_status(Delivery, Delivery.Status.TO_PRINT, "status")),
        (_("Batches of e-invoices to send"), *_without(EInvoiceBatch, "exported_at")),
        (_("Debits with no word from the bank"), late_debits, {"status": "unanswered"}),
        (_("Bank movements to match"), *_with_status(BankMovement, BankMovement.Status.OPEN)),
        (_("Formal notices to issue"), *_without(FormalNotice, "sent_date")),
        (_("Instalment plans to decide"), *_with_status(InstalmentPlan, InstalmentPlan.Status.REQUESTED)),
        (_("Rewards to send"), *_with_status(Redemption, Redemption.Status.WAITING)),
        (_("E-mails that failed"), *_with_status(Message, Message.Status.FAILED)),
    ]
    found = []
    for label, rows, query in queues:
        model_admin = admin.site.get_model_admin(rows.model)
        if model_admin.has_view_permission(request):
            opts, size = model_admin.opts, rows.order_by()[: COUNTED_AHEAD + 1].count()
            url = reverse(f"admin:{opts.app_label}_{opts.model_name}_changelist", query=query)
            is_late = rows is late_answers or rows is late_debits
            found.append(Queue(label, url, min(size, COUNTED_AHEAD), size > COUNTED_AHEAD, is_late))
    return found


def _with_status(
    model: Any, status: str, parameter: str = "status__exact"
) -> tuple[QuerySet[Any], dict[str, str]]:
    return model.objects.filter(status=status), {parameter: status}


def _without(model: Any, field: str) -> tuple[QuerySet[Any], dict[str, str]]:
    return model.objects.filter(**{field: None}), {f"{field}__isempty": "1"}
