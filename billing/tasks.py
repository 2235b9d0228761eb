from celery import shared_task
from django.db import InterfaceError, OperationalError
from django.utils import timezone

from billing.models import BillRun, RunChunk
from billing.rata_fissa import review
from billing.run_bills import start_run, work_on_chunk
from foundation.queueing import enqueue_on_commit
from pricing.periods import add_months


# Long enough for a database to restart or fail over; after that, the next run covers the chunk.
@shared_task(autoretry_for=(InterfaceError, OperationalError), retry_backoff=True, max_retries=10)
def bill_chunk(chunk_id: int) -> None:
    work_on_chunk(chunk_id, now=timezone.now())


@shared_task
def run_last_month() -> None:
    now = timezone.now()
    queue_run(start_run(month=add_months(timezone.localdate(now).replace(day=1), -1), now=now))


@shared_task
def review_instalments() -> None:
    review.review_instalments(today=timezone.localdate())


def queue_run(run: BillRun) -> None:
    """Hand the run's open chunks to the workers. Repeat it to resume a run."""
    for chunk_id in (
        RunChunk.objects.filter(run=run, is_done=False).order_by("pk").values_list("pk", flat=True)
    ):
        enqueue_on_commit(bill_chunk, chunk_id)
