from celery import shared_task
from django.utils import timezone

from foundation.imports import run_import
from foundation.imports.models import Import
from foundation.queueing import enqueue_on_commit


@shared_task
def work_on_import(job_id: int) -> None:
    run_import.work_on(job_id=job_id, now=timezone.now())


@shared_task
def sweep_imports() -> None:
    for job_id in run_import.waiting_too_long(now=timezone.now()):
        enqueue_on_commit(work_on_import, job_id)


def start(job: Import) -> None:
    if job.file.size <= run_import.SMALL_FILE_BYTES:
        run_import.work_on(job_id=job.pk, now=timezone.now())
    else:
        enqueue_on_commit(work_on_import, job.pk)
