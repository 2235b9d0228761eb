import csv
from pathlib import Path

from django.db import transaction

from pricing.rates import Status
from tariffs.models import Component, IndexValue, SourcedValue, Tax

_FOLDER = Path(__file__).parent / "reference"


@transaction.atomic
def load_reference_data() -> None:
    """Add the published values that ship with Lucerna, wherever nothing is stored or was removed."""
    _load(IndexValue, "indices.csv")
    _load(Component, "components.csv")
    _load(Tax, "taxes.csv")


def _load(table: type[IndexValue | Component | Tax], file_name: str) -> None:
    with (_FOLDER / file_name).open(encoding="utf-8", newline="") as file:
        rows = [table(**{name: text for name, text in row.items() if text}) for row in csv.DictReader(file)]
    removals = table.history.filter(history_type="-").exclude(status=Status.EXAMPLE)
    removed = {_place(entry.instance) for entry in removals}
    wanted = [row for row in rows if _place(row) not in removed]
    table.objects.bulk_create(wanted, ignore_conflicts=True)  # type: ignore[arg-type]


def _place(row: SourcedValue) -> tuple[str, ...]:
    """What a row is the value of, as text, which is how the reference files give it."""
    names = {each.name for each in row._meta.concrete_fields} - {"id", "value", "status", "source", "note"}
    return tuple(str(getattr(row, name)) for name in sorted(names))
