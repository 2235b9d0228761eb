"""The fuel mix of a version: percentages by source, in up to three columns."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

SOURCES = {
    "renewable": _("Renewable sources"),
    "coal": _("Coal"),
    "lignite": _("Lignite"),
    "gas": _("Natural gas"),
    "oil": _("Oil products"),
    "nuclear": _("Nuclear"),
    "other": _("Other sources"),
}
COLUMNS = {"contract": _("This offer"), "supplier": _("All the supplier's sales"), "national": _("Italy")}


class FuelMix(NamedTuple):
    year: int
    columns: list[str]
    rows: list[tuple[str, list[Decimal]]]  # a source, and its fraction in each column


def describe_fuel_mix(stored: dict[str, Any]) -> FuelMix | None:
    columns = [column for column in COLUMNS if stored.get(column)]
    if not columns:
        return None
    rows = [
        (str(name), [Decimal(stored[column].get(source, 0)) / 100 for column in columns])
        for source, name in SOURCES.items()
    ]
    return FuelMix(
        stored["year"], [str(COLUMNS[each]) for each in columns], [row for row in rows if any(row[1])]
    )
