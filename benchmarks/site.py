"""A scratch Lucerna for a benchmark, so that none writes into real data."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from io import StringIO
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

import django
from django.core.management import call_command
from django.db import connection, connections

T = TypeVar("T")


@contextmanager
def scratch_site(folder: Path | None = None) -> Iterator[None]:
    """Set Django up in a temporary folder, or in the benchmark's own, on a database with no other customers."""
    with tempfile.TemporaryDirectory(prefix="lucerna-benchmark-") as temporary:
        os.environ["DATA_DIR"] = str(folder or temporary)
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
        os.environ.pop("CELERY_BROKER_URL", None)  # tasks are queued, but no real worker must take them
        django.setup()
        if os.environ.get("DATABASE_URL") and not folder and connection.introspection.table_names():
            sys.exit("DATABASE_URL must name an empty database.")
        if _has_real_customers():
            sys.exit("This database has customers that no benchmark made.")
        call_command("bootstrap", stdout=StringIO())
        try:
            yield
        finally:
            connections.close_all()
            if stop := getattr(connections["default"], "stop_server", None):
                stop()


def _has_real_customers() -> bool:
    from accounts.models import Customer

    is_set_up = Customer._meta.db_table in connection.introspection.table_names()
    return is_set_up and Customer.objects.exclude(email__endswith="@crowd.example").exists()


def in_own_process(work: Callable[[], T]) -> T:
    """So that one stage's memory does not count toward the next."""
    connections.close_all()
    with ProcessPoolExecutor(1, mp_context=get_context("fork")) as pool:
        return pool.submit(work).result()
