"""Hand the prepared files over, for whoever transmits them to the SdI."""

import os
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from django.db import transaction

from billing.documents.models import EInvoiceBatch


class UnableToExport(Exception):
    pass


def files_of(batch: EInvoiceBatch) -> Iterator[tuple[str, bytes]]:
    rows = batch.invoices.filter(is_rejected=False).order_by("pk").values_list("file_name", "xml")
    return ((name, bytes(xml)) for name, xml in rows)


def mark_as_exported(*, batch: EInvoiceBatch, now: datetime) -> None:
    EInvoiceBatch.objects.filter(pk=batch.pk, exported_at=None).update(exported_at=now)


def export_batches(*, folder: Path, now: datetime) -> int:
    """Write every batch not yet exported, and count the files. An interrupted batch is written again whole."""
    waiting = EInvoiceBatch.objects.filter(exported_at=None).order_by("pk")
    written = 0
    while True:
        with transaction.atomic():
            batch = waiting.select_for_update(skip_locked=True).first()
            if batch is None:
                return written
            for name, xml in files_of(batch):
                _write(folder / name, xml)
                written += 1
            mark_as_exported(batch=batch, now=now)


def _write(path: Path, content: bytes) -> None:
    """Whatever watches the folder never sees half a file."""
    if path.exists() and path.read_bytes() != content:
        raise UnableToExport(f"{path} is already there with other content; move it away and export again.")
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
