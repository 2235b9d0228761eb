from typing import Any

from django.db import connection
from django.db.models import OuterRef, QuerySet, Subquery

from pricing.rates import Rates
from tariffs.models import TABLES

# The history entry that holds what a row was before its first change.
AS_LOADED = "as loaded"


_FINGERPRINT = " UNION ALL ".join(
    f"SELECT sum(hash_record_extended(stored, 0)) FROM {table._meta.db_table} AS stored" for table in TABLES
)
_loaded: dict[tuple[Any, ...], Rates] = {}


def current_rates() -> Rates:
    """Every stored rate. While none changes it is the same object, so pricing keeps its cached prices."""
    fingerprint = rates_fingerprint()
    if rates := _loaded.get(fingerprint):
        return rates
    rates = Rates(row.as_rate() for table in TABLES for row in table.objects.defer("note"))
    if rates_fingerprint() == fingerprint:  # else it changed while it was being read
        _loaded.clear()
        _loaded[fingerprint] = rates
    return rates


def rates_fingerprint() -> tuple[Any, ...]:
    with connection.cursor() as cursor:
        cursor.execute(_FINGERPRINT)
        return tuple(cursor.fetchall())


def change_log(table: Any, row_id: int | None = None) -> QuerySet[Any]:
    """A table's history, or one row's, newest first, each entry with the value and status before it."""
    earlier = table.history.filter(id=OuterRef("id"), history_id__lt=OuterRef("history_id")).order_by(
        "-history_id"
    )
    entries = table.history.all() if row_id is None else table.history.filter(id=row_id)
    entries = entries.exclude(history_change_reason=AS_LOADED)
    before = {f"{name}_before": Subquery(earlier.values(name)[:1]) for name in ("value", "status")}
    return entries.select_related("history_user").annotate(**before).order_by("-history_id")
