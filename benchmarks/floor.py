"""The floor: how fast PostgreSQL alone takes a run's rows, already formatted, over one connection."""

import tempfile
import time
from contextlib import ExitStack

from django.db import connection, transaction
from django.db.models import Model

from billing.models import Bill, BilledMonth, BillLine, LedgerEntry

_SHIFT = 10**12
_NEW_IDS = {"id": f"id + {_SHIFT}", "bill_id": f"bill_id + {_SHIFT}"}
# The same rows, with only what must be unique changed.
_CHANGES: dict[type[Model], dict[str, str]] = {
    Bill: {"public_id": "gen_random_uuid()", "year": "year + 1000", "number": "'Z' || number"},
    BillLine: {},
    BilledMonth: {"revision": "revision + 1000"},
    LedgerEntry: {"key": "'z' || key"},
}


def floor_seconds(*, after_bill_id: int) -> float:
    """Copy the bills after this id into the same tables again, keys checked, and roll back."""
    with ExitStack() as stack, transaction.atomic(), connection.cursor() as cursor:
        copies = []
        for model, changes in _CHANGES.items():
            columns = [field.column for field in model._meta.concrete_fields]
            values = ", ".join((_NEW_IDS | changes).get(column or "", f'"{column}"') for column in columns)
            table, bill_column = model._meta.db_table, "id" if model is Bill else "bill_id"
            file = stack.enter_context(tempfile.TemporaryFile())
            with cursor.copy(
                f"COPY (SELECT {values} FROM {table} WHERE {bill_column} > {after_bill_id}) TO STDOUT"
            ) as out:
                for block in out:
                    file.write(block)
            file.seek(0)
            names = ", ".join(f'"{column}"' for column in columns)
            copies.append((f"COPY {table} ({names}) FROM STDIN", file))

        started = time.perf_counter()
        for statement, file in copies:
            with cursor.copy(statement) as into:
                while block := file.read(1 << 20):
                    into.write(block)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        seconds = time.perf_counter() - started
        transaction.set_rollback(True)
    return seconds
