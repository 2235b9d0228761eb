"""Regulated components and taxes."""

from datetime import date

from intake.components import parameters, plain
from intake.components.values import Component, ComponentFile, ComponentValue, Tax, TaxValue
from intake.errors import UnreadableFile, gettext_noop, read_each
from intake.files import File, unpack
from intake.tables import find_table

__all__ = ["Component", "ComponentFile", "ComponentValue", "Tax", "TaxValue", "read_components"]


def read_components(content: bytes, name: str, *, in_force_date: date | None = None) -> ComponentFile:
    """Portale Offerte parameters, a plain table, or a ZIP of them. Raises `UnreadableFile`.

    `in_force_date` stands in for the date in a parameter file's name.
    """

    def read(file: File) -> ComponentFile:
        table = find_table(file, parameters.LAYOUT, plain.LAYOUT)
        if table.layout is plain.LAYOUT:
            return plain.read_plain_table(table)
        return parameters.read_parameters(table, in_force_date)

    parts = read_each(unpack(content, name), read)
    components = tuple(dict.fromkeys(value for part in parts for value in part.components))
    taxes = tuple(dict.fromkeys(value for part in parts for value in part.taxes))
    if not (components or taxes):
        raise UnreadableFile.because(name, gettext_noop("the file holds no values"))
    _refuse_overlaps(name, [(value.component, value.start_date, value.end_date) for value in components])
    _refuse_overlaps(name, [(value.tax, value.start_date, value.end_date) for value in taxes])
    return ComponentFile(components, taxes, tuple(note for part in parts for note in part.notes))


def _refuse_overlaps(name: str, periods: list[tuple[Component | Tax, date, date]]) -> None:
    covered_until: dict[Component | Tax, date] = {}
    for charge, start_date, end_date in sorted(periods, key=lambda period: period[1]):
        if start_date < covered_until.get(charge, start_date):
            raise UnreadableFile.because(
                name,
                gettext_noop("the files disagree on %(index)s for %(month)s"),
                index=charge.name,
                month=f"{start_date:%Y-%m}",
            )
        covered_until[charge] = end_date
