import logging

from celery import shared_task
from django.conf import settings
from django.utils import timezone

from billing.documents import deliver_bills as delivery
from billing.documents.fatturapa.prepare_batches import prepare_batches
from billing.documents.queries import undelivered_bills
from foundation.bulk import in_chunks
from foundation.queueing import enqueue_on_commit

logger = logging.getLogger(__name__)

_BILLS_A_TASK = 500


@shared_task
def deliver_bills(bill_ids: list[int]) -> None:
    delivery.deliver_bills(bill_ids=bill_ids)


@shared_task
def sweep_bills() -> None:
    """Queue the bills whose task was lost or failed.

    It shares their queue and expires there, so it does not pile more tasks on a backlog.
    """
    if settings.BILL_DELIVERY:
        waiting = undelivered_bills().order_by("pk").values_list("pk", flat=True)
        for bill_ids in in_chunks(waiting, _BILLS_A_TASK):
            enqueue_on_commit(deliver_bills, bill_ids)


@shared_task
def prepare_einvoices() -> None:
    for number, reason in prepare_batches(now=timezone.now()).refused:
        logger.warning("Bill %s has no e-invoice: %s", number, reason)
