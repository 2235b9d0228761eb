from celery import shared_task
from django.utils import timezone

from accounts import deliver_message as delivery
from accounts import queries
from accounts.api.idempotency import forget_old_requests
from accounts.devices import forget_idle_devices
from foundation.queueing import enqueue_on_commit


@shared_task
def deliver_message(message_id: int) -> None:
    delivery.deliver_message(message_id=message_id, now=timezone.now())


@shared_task
def sweep_messages() -> None:
    """Queue the retries that are due, and the messages whose task was lost."""
    for message_id in queries.waiting_message_ids(now=timezone.now()):
        enqueue_on_commit(deliver_message, message_id)


@shared_task
def sweep_api() -> None:
    """Drop the tokens that have lain idle, and the answers kept for idempotency keys."""
    forget_idle_devices(now=timezone.now())
    forget_old_requests(now=timezone.now())
