"""Upload, preview, confirm. Small files are dealt with at once, and others by the worker."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.core.cache import cache
from django.core.files import File
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from foundation.imports.importers import Importer, Upload
from foundation.imports.models import Import
from foundation.imports.outcome import abridged
from intake.errors import UnreadableFile

logger = logging.getLogger(__name__)

SMALL_FILE_BYTES = 100_000
_LOST_AFTER = timedelta(minutes=2)


class UnableToConfirm(Exception):
    pass


def receive_file(
    *, importer: Importer, file: "File[bytes]", supply_code: str, user: Any, now: datetime
) -> Import:
    return Import.objects.create(
        kind=importer.name,
        file=file,
        name=(file.name or "")[-255:],
        supply_code=supply_code,
        language=translation.get_language() or "",
        uploaded_by=user,
        uploaded_at=now,
        queued_at=now,
    )


def confirm(*, job: Import, fingerprint: str, accepts_unusual: bool, user: Any, now: datetime) -> None:
    """A second confirmation, or one of a preview that has since been replaced, does nothing."""
    if job.outcome.get("warnings") and not accepts_unusual:
        raise UnableToConfirm(_("Tick the box to confirm the unusual values."))
    waiting = Import.objects.filter(pk=job.pk, status=Import.Status.PREVIEW, outcome__fingerprint=fingerprint)
    waiting.update(status=Import.Status.IMPORTING, confirmed_by=user, queued_at=now)


def discard(*, job: Import) -> None:
    unused = Import.objects.filter(pk=job.pk, status__in=[Import.Status.PREVIEW, Import.Status.REFUSED])
    if unused.update(status=Import.Status.DISCARDED, file="", outcome={}):
        job.file.delete(save=False)


def waiting_too_long(*, now: datetime) -> list[int]:
    late = Import.objects.filter(status__in=Import.AT_WORK, queued_at__lt=now - _LOST_AFTER)
    return list(late.values_list("pk", flat=True))


def percent_done(job: Import) -> int | None:
    return cache.get(_progress_key(job))


@transaction.atomic
def work_on(*, job_id: int, now: datetime) -> None:
    """The data and the job's status commit together, so a task may die or be delivered twice."""
    at_work = Import.objects.filter(pk=job_id, status__in=Import.AT_WORK)
    if job := at_work.select_for_update(skip_locked=True).first():
        progress_key = _progress_key(job)
        with translation.override(job.language):
            job.status, job.outcome = _attempt(job, now)
        job.save(update_fields=["status", "outcome"])
        cache.delete(progress_key)


def _attempt(job: Import, now: datetime) -> tuple[str, dict[str, Any]]:
    try:
        with transaction.atomic():
            outcome = job.importer.run(_as_upload(job, now)).as_record()
            if job.status == Import.Status.CHECKING:
                return Import.Status.PREVIEW, outcome
            if outcome["fingerprint"] == job.outcome["fingerprint"]:
                return Import.Status.DONE, outcome
            transaction.set_rollback(True)
            return Import.Status.PREVIEW, outcome | {"is_renewed": True}
    except UnreadableFile as refusal:
        problems = [problem.describe(_) for problem in refusal.problems]
    except Exception:
        logger.exception("Import %s failed.", job.pk)
        problems = [_("An unexpected error stopped the import. It is in the server's log; try again.")]
    return Import.Status.REFUSED, {"refused": len(problems), "problems": abridged(problems)}


def _as_upload(job: Import, now: datetime) -> Upload:
    # Through the cache, since nobody else can see the database before the import commits.
    def report_progress(done: int, total: int) -> None:
        cache.set(_progress_key(job), 100 * done // max(total, 1), timeout=3600)

    report_progress(0, 1)
    with job.file.open("rb") as file:
        content = file.read()
    return Upload(
        content=content,
        name=job.name,
        at=now,
        dry_run=job.status == Import.Status.CHECKING,
        supply_code=job.supply_code,
        user=job.confirmed_by,
        report_progress=report_progress,
    )


def _progress_key(job: Import) -> str:
    return f"import-progress:{job.pk}:{job.status}"
