"""Writing meter data and months by the hundred thousand."""

from collections.abc import Sequence
from typing import Any

from foundation.bulk import copy_rows

Values = dict[str, Any]

AT_A_TIME = 2000


def band_columns(bands: Sequence[Any] | None) -> Values:
    return dict(zip(("f1", "f2", "f3"), bands or (None, None, None), strict=True))


def write_rows(table: Any, *, new: Sequence[Values], changed: Sequence[Values], unique: list[str]) -> None:
    """New rows go in by COPY. The few that change keep their ids."""
    if new:
        copy_rows(table, list(new[0]), (list(row.values()) for row in new))
    if changed:
        table.objects.bulk_create(
            [table(**row) for row in changed],
            batch_size=AT_A_TIME,
            update_conflicts=True,
            unique_fields=unique,
            update_fields=[name for name in changed[0] if name not in unique],
        )
