import logging
from typing import Any

from celery import Task
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def enqueue_on_commit(task: "Task[Any, Any]", *args: object) -> None:
    """Queue a task once the current transaction commits.

    A broker that is down is logged and does not fail the caller, so the work must be on record in the
    database for a periodic task to find.
    """

    def enqueue() -> None:
        try:
            with task.app.producer_or_acquire() as producer:
                if not task.app.conf.task_always_eager:
                    # Left to itself, Kombu waits six seconds for a broker that refuses connections.
                    producer.connection.ensure_connection(max_retries=0)
                task.apply_async(args, producer=producer, retry=False)
        except (OperationalError, OSError):
            logger.exception("Could not queue %s; the work stays on record.", task.name)

    transaction.on_commit(enqueue)
