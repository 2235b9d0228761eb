"""Processes that share a data folder share one server, which stops when the last of them exits.

Each holds a shared lock on one file. The kernel releases it however the process ends.
"""

import atexit
import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from portal.embedded_postgres.server import Server

_held: dict[Path, IO[str]] = {}


def join(folder: Path) -> Path:
    """Keep the folder's server running for this process, and return the folder of its socket."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _one_at_a_time(folder):
        if folder not in _held:
            _held[folder] = folder.with_suffix(".users").open("a")
            fcntl.flock(_held[folder], fcntl.LOCK_SH)
            atexit.register(leave, folder)
        return Server(folder).start()


def leave(folder: Path) -> None:
    if folder not in _held:
        return
    _held.pop(folder).close()
    with (
        suppress(BlockingIOError, FileNotFoundError),  # still in use, or deleted
        _one_at_a_time(folder),
        folder.with_suffix(".users").open() as users,
    ):
        fcntl.flock(users, fcntl.LOCK_EX | fcntl.LOCK_NB)
        Server(folder).stop()


@contextmanager
def _one_at_a_time(folder: Path) -> Iterator[None]:
    with folder.with_suffix(".lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
