"""Reading and writing rows by the thousand, faster than the ORM does by itself."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import ForeignKey, IntegerField, Lookup, Model
from psycopg import Copy

Item = TypeVar("Item")
_ESCAPES = str.maketrans({"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"})


@ForeignKey.register_lookup
@IntegerField.register_lookup
class Among(Lookup):
    """`__among=ids` is `__in=ids` sent as one array: the ORM and the driver spend 10 µs on each item of a list."""

    lookup_name = "among"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not self.rhs:
            raise EmptyResultSet
        column, params = self.process_lhs(compiler, connection)
        if not self.rhs_is_direct_value():  # an argument of a prepared query
            # The subquery hides the list's length, or PostgreSQL would plan again for each short one.
            return f"{column} = ANY((SELECT {compiler.compile(self.rhs)[0]}::bigint[])::bigint[])", (*params,)
        return f"{column} = ANY(%s::bigint[])", (*params, f"{{{','.join(map(str, self.rhs))}}}")


def in_chunks(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that builds many small objects with no cycles, where collecting would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def copy_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """`COPY` into the model's table. No defaults from Python apply, and JSON goes in as text."""
    with copying(model, columns) as copy:
        for row in rows:
            copy.write_row(row)


@contextmanager
def copying(model: type[Model], columns: Sequence[str]) -> Iterator[Copy]:
    names = ", ".join(map(connection.ops.quote_name, columns))
    statement = f"COPY {connection.ops.quote_name(model._meta.db_table)} ({names}) FROM STDIN"
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        yield copy


def copy_text(values: Iterable[object]) -> str:
    """Values as part of a row in COPY's text format, for callers that reuse the parts that rows share."""
    return "\t".join(r"\N" if value is None else str(value).translate(_ESCAPES) for value in values)


def reserve_ids(model: type[Model], count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(sequence) FROM pg_get_serial_sequence(%s, 'id') AS sequence, generate_series(1, %s)",
            [model._meta.db_table, count],
        )
        return sorted(row[0] for row in cursor.fetchall())
