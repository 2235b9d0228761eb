"""Debit files reach a folder whole and once, wherever the export is cut short.

A file is on disk under a hidden name before its debits commit, and gets its own name after. A full disk
therefore sends nothing, and a bank's client that watches the folder never sees a file that did not commit.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path

from billing.payments.debits.export_debits import Export, export_debits
from billing.payments.models import Debit, DebitFile

_STAGED = ".sdd"


def export_to_folder(*, folder: Path, file_format: str, now: datetime) -> Export:
    """Its `files` include those that an interrupted export left there."""
    folder.mkdir(parents=True, exist_ok=True)
    with _alone_in(folder):
        export = export_debits(file_format=file_format, now=now, before_commit=partial(_stage, folder))
        export.files = list(_publish(folder))
    return export


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Another export's staged file would look abandoned."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _stage(folder: Path, file: DebitFile) -> None:
    with (folder / f".{file.message_id}{_STAGED}").open("wb") as out:
        out.write(file.content)
        out.flush()
        os.fsync(out.fileno())


def _publish(folder: Path) -> Iterator[DebitFile]:
    """One that never committed, or whose debits staff have since put back, is dropped."""
    waiting = DebitFile.objects.filter(debits__status=Debit.Status.SENT).defer("gzipped")
    for staged in sorted(folder.glob(f".*{_STAGED}")):
        if file := waiting.filter(message_id=staged.stem.removeprefix(".")).first():
            staged.replace(folder / file.name)
            yield file
        else:
            staged.unlink()
