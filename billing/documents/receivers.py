from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.dispatch import receiver

from accounts.models import Message
from accounts.signals import message_failed
from billing.documents import tasks
from billing.documents.deliver_bills import fall_back_to_paper
from billing.signals import bills_issued
from foundation.queueing import enqueue_on_commit


@receiver(bills_issued)
def queue_delivery(bill_ids: Sequence[int], **kwargs: Any) -> None:
    if settings.BILL_DELIVERY:
        enqueue_on_commit(tasks.deliver_bills, list(bill_ids))


@receiver(message_failed)
def queue_for_printing(message: Message, **kwargs: Any) -> None:
    fall_back_to_paper(message=message)
