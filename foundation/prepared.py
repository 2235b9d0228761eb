"""Querysets that are turned into SQL once in a process, and planned once on a connection.

Building and planning a query for one customer's rows takes several times longer than running it. This leans on
the ORM's compiler, so it is kept for what the busiest pages and every bill's PDF read.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, wraps
from typing import Any, TypeVar, TypeVarTuple

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Model, QuerySet, query
from psycopg import RawCursor

Arguments = TypeVarTuple("Arguments")
Row = TypeVar("Row")


def prepared(build: Callable[[*Arguments], QuerySet[Any, Row]]) -> Callable[[*Arguments], list[Row]]:
    """Makes a function that builds a queryset return its rows.

    The function runs once, on stand-ins for its arguments. So it may only hand them to lookups (`__among` for a
    list), and must not depend on the clock, the language or a setting.
    """

    @cache
    def statement(count: int) -> _Statement:
        stand_ins: Any = map(_Argument, range(1, count + 1))
        return _Statement(build(*stand_ins))

    @wraps(build)
    def run(*arguments: *Arguments) -> list[Row]:
        return statement(len(arguments)).run(arguments)

    return run


def attach(parents: Iterable[Model], relation: str, children: Sequence[Model]) -> None:
    """As `prefetch_related(relation)` does for a reverse foreign key, with rows that are already loaded."""
    for parent in parents:
        manager = getattr(parent, relation)
        own = [child for child in children if getattr(child, manager.field.attname) == parent.pk]
        for child in own:
            manager.field.set_cached_value(child, parent)
        rows = manager.get_queryset()
        rows._result_cache, rows._prefetch_done = own, True
        vars(parent).setdefault("_prefetched_objects_cache", {})[relation] = rows


class _Argument(Expression):
    def __init__(self, position: int) -> None:
        super().__init__(Field())
        self.position = position

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[()]]:
        return f"${self.position}", ()


class _Statement:
    def __init__(self, queryset: Any) -> None:
        if queryset._prefetch_related_lookups:
            raise TypeError("A prepared query cannot prefetch. Use select_related, or attach.")
        compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        # Constants go into the text, so that the one plan can use partial indexes.
        self._sql = compiler.connection.ops.compose_sql(*compiler.as_sql())
        self._width = compiler.col_count
        self._converters = compiler.get_converters([column for column, *_ in compiler.select])
        self._shape = _shape_of(queryset, compiler)

    def run(self, arguments: Sequence[Any]) -> list[Any]:
        connection = connections[DEFAULT_DB_ALIAS]
        with connection.cursor() as cursor:
            # Django's wrapper stays, for its errors and its log; its cursor would put the arguments into the text.
            cursor.cursor = RawCursor(connection.connection)
            cursor.execute(self._sql, arguments)
            if connection.queries_logged:  # the driver does not tell the text of a statement that it reuses
                connection.queries_log[-1]["sql"] = self._sql
            rows = [list(row[: self._width]) for row in cursor.fetchall()]
        for position, (converters, column) in self._converters.items():
            for row in rows:
                for convert in converters:
                    row[position] = convert(row[position], column, connection)
        return [self._shape(row) for row in rows]


def _shape_of(queryset: Any, compiler: Any) -> Callable[[list[Any]], Any]:
    if queryset._iterable_class is query.FlatValuesListIterable:
        return lambda row: row[0]
    if queryset._iterable_class is query.ValuesListIterable:
        return tuple
    if queryset._iterable_class is not query.ModelIterable:
        raise TypeError("A prepared query gives models, or the plain or flat rows of values_list.")
    model, own = queryset.model, compiler.klass_info["select_fields"]
    names = [compiler.select[position][0].target.attname for position in own]
    populators: Any = query.get_related_populators  # its stub is of a later Django
    related = populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)
    annotations = compiler.annotation_col_map

    def instance_from(row: list[Any]) -> Model:
        instance: Model = model.from_db(DEFAULT_DB_ALIAS, names, row[own[0] : own[-1] + 1])
        for each in related:
            each.populate(row, instance)
        for name, position in annotations.items():
            setattr(instance, name, row[position])
        return instance

    return instance_from
