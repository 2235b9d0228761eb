import csv
from pathlib import Path

from django.db import transaction

from tariffs.models import Component, IndexValue, Tax

_FOLDER = Path(__file__).parent / "reference"


@transaction.atomic
def load_reference_data() -> None:
    """Add the published values that ship with Lucerna, wherever nothing is stored for their dates."""
    _load(IndexValue, "indices.csv")
    _load(Component, "components.csv")
    _load(Tax, "taxes.csv")


def _load(table: type[IndexValue | Component | Tax], file_name: str) -> None:
    with (_FOLDER / file_name).open(encoding="utf-8", newline="") as file:
        rows = [table(**{name: text for name, text in row.items() if text}) for row in csv.DictReader(file)]
    table.objects.bulk_create(rows, ignore_conflicts=True)  # type: ignore[arg-type]
