from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from pricing.rates import Rates
from tariffs.models import Component, IndexValue, Tax

# The history entry that holds what a row was before its first change.
AS_LOADED = "as loaded"


def current_rates() -> Rates:
    """Every stored rate. Load it once for a request or a run: pricing caches by its identity."""
    tables: tuple[type[IndexValue | Component | Tax], ...] = (IndexValue, Component, Tax)
    return Rates(row.as_rate() for table in tables for row in table.objects.defer("note"))


def change_log(table: Any, row_id: int | None = None) -> QuerySet[Any]:
    """A table's history, or one row's, newest first, each entry with the value and status before it."""
    earlier = table.history.filter(id=OuterRef("id"), history_id__lt=OuterRef("history_id")).order_by(
        "-history_id"
    )
    entries = table.history.all() if row_id is None else table.history.filter(id=row_id)
    entries = entries.exclude(history_change_reason=AS_LOADED)
    before = {f"{name}_before": Subquery(earlier.values(name)[:1]) for name in ("value", "status")}
    return entries.select_related("history_user").annotate(**before).order_by("-history_id")
