"""A scratch Lucerna for a benchmark, so that none writes into real data."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import django
from django.core.management import call_command
from django.db import connection, connections

T = TypeVar("T")


@contextmanager
def scratch_site(keep: Path | None = None) -> Iterator[None]:
    """Set Django up on an empty database: embedded, in `keep` or a temporary folder, unless DATABASE_URL is set."""
    with tempfile.TemporaryDirectory(prefix="lucerna-benchmark-") as folder:
        os.environ["DATA_DIR"] = str(keep or folder)
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
        django.setup()
        if connection.introspection.table_names():
            sys.exit("The benchmark needs an empty database.")
        call_command("bootstrap", stdout=sys.stderr)
        try:
            yield
        finally:
            connections.close_all()
            if stop := getattr(connections["default"], "stop_server", None):
                stop()


def in_own_process(work: Callable[[], T]) -> T:
    """So that one stage's memory does not count toward the next."""
    connections.close_all()
    with ProcessPoolExecutor(1, mp_context=get_context("fork")) as pool:
        return pool.submit(work).result()
