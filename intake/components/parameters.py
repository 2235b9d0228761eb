"""Portale Offerte's parameter files, which hold the values of the quarter of the date in their name."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from intake.components.parameter_names import CAPACITY_BY_MONTH, COMPONENTS, DISPATCHING, LEFT_OUT, TAXES
from intake.components.values import ELECTRICITY, Component, ComponentFile, ComponentValue, Tax, TaxValue
from intake.dates import months_after, parse_date
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from intake.numbers import to_six_decimals
from intake.rate_columns import Origin
from intake.records import Agreeing
from intake.tables import Layout, Row, Table

LAYOUT = Layout({"nome_parametro": ("parametro",), "valore": ()})
ORIGIN = Origin(source="Portale Offerte", confidence="official-copy")

_UNKNOWN = gettext_noop("%(name)s is left out: it is not a known parameter")


def read_parameters(table: Table, in_force_date: date | None) -> ComponentFile:
    day = in_force_date or _date_in_name(table)
    start_date = date(day.year, day.month - (day.month - 1) % 3, 1)
    end_date = months_after(start_date, 3)
    parameters: Agreeing[str, Decimal] = Agreeing()
    components: Agreeing[Component, Decimal] = Agreeing()
    taxes: Agreeing[Tax, Decimal] = Agreeing()
    notes: list[Problem] = []

    def add(row: Row) -> None:
        name = row.parse("nome_parametro", str.lower)
        if not (name in COMPONENTS or name in TAXES or name in DISPATCHING):
            notes.append(row.problem("", BadValue(LEFT_OUT.get(name, _UNKNOWN), name=name)))
            return
        value = row.number("valore")
        parameters.add(name, value, record=row, name="valore")
        for component in COMPONENTS.get(name, ()):
            components.add(component, value, record=row, name="valore")
        if name in TAXES:
            taxes.add(TAXES[name], value, record=row, name="valore")

    table.read(add)
    values = [ComponentValue(key, start_date, end_date, value, ORIGIN) for key, value in components.items()]
    if any(name in parameters for name in DISPATCHING):
        if missing := [name for name in (*DISPATCHING, "lambda") if parameters.get(name, -1) < 0]:
            cause = BadValue(
                gettext_noop("dispatching is left out: it needs %(names)s"), names=", ".join(missing)
            )
            notes.append(Problem(table.file.name, cause))
        else:
            values += _dispatching(parameters, start_date)
    return ComponentFile(
        tuple(values),
        tuple(TaxValue(tax, start_date, end_date, value, ORIGIN) for tax, value in taxes.items()),
        tuple(notes),
    )


def _dispatching(parameters: dict[str, Decimal], quarter: date) -> Iterator[ComponentValue]:
    """Bills need each month's figure, but `cdispd` is dispatching plus the quarter's mean capacity charge.

    The file's figures include losses, as CDISPD does; dispacciamento and capacita are kept without.
    """

    def derived(name: str, start_date: date, months: int, value: Decimal) -> ComponentValue:
        component, end_date = Component(ELECTRICITY, name, "all", "energy"), months_after(start_date, months)
        origin = Origin(source=ORIGIN.source, confidence="derived")
        return ComponentValue(component, start_date, end_date, to_six_decimals(value), origin)

    with_losses = 1 + parameters["lambda"]
    capacities = [parameters[name] for name in CAPACITY_BY_MONTH]
    dispatching = parameters["cdispd"] - sum(capacities, Decimal(0)) / len(capacities)
    yield derived("dispacciamento", quarter, 3, dispatching / with_losses)
    for offset, capacity in enumerate(capacities):
        month = months_after(quarter, offset)
        yield derived("capacita", month, 1, capacity / with_losses)
        yield derived("CDISPD", month, 1, dispatching + capacity)


def _date_in_name(table: Table) -> date:
    digits = re.search(r"(?<!\d)20\d\d-?\d\d-?\d\d(?!\d)", table.file.base_name)
    try:
        return parse_date(digits[0] if digits else "")
    except BadValue:
        raise UnreadableFile.because(
            table.file.name,
            gettext_noop("the quarter is unknown: keep the date in the file's name, as in %(example)s"),
            example="PO_Parametri_Mercato_Libero_E_20260105.csv",
        ) from None
