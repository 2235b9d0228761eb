"""Each bill goes to its customer once: by e-mail, or on paper if they chose it or the e-mail fails."""

import logging
from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from accounts.models import Message
from accounts.send_message import send_message
from billing.documents.bill_pdf import store_pdf
from billing.documents.content.payment import payment_of
from billing.documents.content.source import Source
from billing.documents.models import Delivery
from billing.documents.queries import for_documents, undelivered_bills
from billing.models import Bill

logger = logging.getLogger(__name__)


def deliver_bills(*, bill_ids: Collection[int]) -> None:
    """Safe to repeat. A bill that fails is left for the next sweep, and the others go on."""
    bills = for_documents(undelivered_bills().filter(pk__in=bill_ids)).select_related("customer__user")
    for bill in bills.order_by("pk"):
        try:
            _deliver(bill)
        except Exception:
            logger.exception("Bill %s could not be delivered", bill.number)


def record_as_delivered(bills: QuerySet[Bill]) -> None:
    """For bills that must never be mailed or printed, such as a past loaded after the event."""
    Delivery.objects.bulk_create(
        (Delivery(bill_id=pk, status=Delivery.Status.ELSEWHERE) for pk in bills.values_list("pk", flat=True)),
        ignore_conflicts=True,
        batch_size=5000,
    )


def fall_back_to_paper(*, message: Message) -> None:
    """It costs the customer nothing: the contract keeps its digital bill, and any discount for it."""
    Delivery.objects.filter(message=message, status=Delivery.Status.BY_MAIL).update(
        status=Delivery.Status.TO_PRINT, paper_reason=Delivery.PaperReason.MAIL_FAILED
    )


def mark_as_posted(*, deliveries: QuerySet[Delivery], now: datetime) -> int:
    waiting = deliveries.filter(status=Delivery.Status.TO_PRINT)
    return waiting.update(status=Delivery.Status.POSTED, posted_at=now)


@transaction.atomic
def _deliver(bill: Bill) -> None:
    is_digital = bill.parties["e_bill"]
    on_paper = {"status": Delivery.Status.TO_PRINT, "paper_reason": Delivery.PaperReason.CHOSEN}
    # A second worker waits on this row, then finds it there.
    delivery, is_new = Delivery.objects.get_or_create(
        bill=bill, defaults={"status": Delivery.Status.BY_MAIL} if is_digital else on_paper
    )
    if not is_new:
        return
    path = store_pdf(bill)
    if is_digital:
        source = Source(bill)
        delivery.message = send_message(
            customer=bill.customer,
            key=f"bill-issued:{bill.pk}",
            template="bill_issued",
            context={"bill": bill, "parties": source.parties, "payment": payment_of(source)},
            attachments=[path],
        )
        delivery.save(update_fields=["message"])
