import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from django.db import connections

Item = TypeVar("Item")
Result = TypeVar("Result")


def map_in_processes(
    work: Callable[[Item], Result], items: Sequence[Item], *, workers: int
) -> Iterator[Result]:
    """Results in order. Raises `BrokenProcessPool` if a worker dies."""
    workers = min(workers, len(items))
    if workers <= 1:
        yield from map(work, items)
        return
    connections.close_all()  # a forked process must not share its parent's connection
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _end_with_the_parent)
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def _end_with_the_parent() -> None:
    """Otherwise the workers of a killed command would wait for work for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    for request in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()
