"""Plain tables of components, a row for each value and period."""

from collections import defaultdict
from datetime import timedelta
from itertools import chain

from intake.components.parameter_names import COMPONENTS
from intake.components.values import (
    AREAS,
    BUSINESSES,
    ELECTRICITY,
    GAS,
    HOUSEHOLDS,
    METER_CLASSES,
    UNITS,
    Component,
    ComponentFile,
    ComponentValue,
)
from intake.errors import gettext_noop
from intake.rate_columns import RATE_COLUMNS, origin_of, value_in
from intake.records import Choices
from intake.tables import Layout, Row, Table

LAYOUT = Layout(
    required={
        "component": ("componente",),
        "customer_class": ("class", "classe", "classe cliente", "tipo cliente"),
        "basis": ("quota", "base"),
        "valid_from": ("from", "dal", "valido dal", "inizio", "data inizio"),
        "valid_to": ("to", "al", "valido al", "valido fino al", "fine", "data fine"),
        "value": ("valore",),
    },
    optional={
        "ambito": ("area", "ambito tariffario"),
        "meter_class": ("classe contatore", "contatore"),
        "from_smc_year": ("da Smc", "da Smc/anno", "scaglione da"),
        "to_smc_year": ("a Smc", "a Smc/anno", "scaglione a"),
        **RATE_COLUMNS,
    },
)

_COMMODITIES = {
    **{component.name: component.commodity for listed in COMPONENTS.values() for component in listed},
    **dict.fromkeys(("CDISPD", "capacita", "dispacciamento"), ELECTRICITY),
    **dict.fromkeys(("PD", "PE_F1", "PE_F23", "PE_mono", "PPE"), ELECTRICITY),
    **dict.fromkeys(("CCR", "CE"), GAS),
}
_NAMES = Choices(dict.fromkeys(sorted(_COMMODITIES), ()))
_ALL = {"all": ("tutti", "tutte")}
_CLASSES = {
    ELECTRICITY: Choices(
        {
            **_ALL,
            "domestic": ("domestico",),
            HOUSEHOLDS[0]: ("domestico residente", "residente"),
            HOUSEHOLDS[1]: ("domestico non residente", "non residente"),
            **dict.fromkeys((*BUSINESSES, "maggior_tutela"), ()),
        }
    ),
    GAS: Choices({**_ALL, "non_domestic": ("non domestico",), "tutela": ()}),
}
_BASIS_NAMES = {
    "energy": ("energia", "quota energia", "variabile"),
    "fixed": ("fissa", "fisso", "quota fissa"),
    "power": ("potenza", "quota potenza"),
    "ratio": ("rapporto",),
    "volume": ("variabile", "quota variabile"),
}
_BASES = {
    commodity: Choices({basis: _BASIS_NAMES[basis] for basis in UNITS[commodity]}) for commodity in UNITS
}
_AREAS = Choices({**_ALL, **dict.fromkeys(AREAS, ())})
_METER_CLASSES = Choices(dict(zip(METER_CLASSES, [("fino a G6", "≤G6"), (), ("oltre G40",)], strict=True)))


def read_plain_table(table: Table) -> ComponentFile:
    seen: dict[Component, list[ComponentValue]] = defaultdict(list)

    def add(row: Row) -> None:
        value = _value(row)
        if value in (earlier := seen[value.component]):
            return
        if any(value.start_date < other.end_date and other.start_date < value.end_date for other in earlier):
            raise row.refusal("valid_from", gettext_noop("an earlier row already covers part of this period"))
        earlier.append(value)

    table.read(add)
    return ComponentFile(tuple(chain.from_iterable(seen.values())), notes=tuple(table.notes()))


def _value(row: Row) -> ComponentValue:
    component = _component(row)
    start_date, last_date = row.day("valid_from"), row.day("valid_to")
    if last_date < start_date:
        raise row.refusal("valid_to", gettext_noop("the end comes before the start"))
    value = value_in(component.unit, row, "value")
    return ComponentValue(component, start_date, last_date + timedelta(days=1), value, origin_of(row))


def _component(row: Row) -> Component:
    name = row.parse("component", _NAMES)
    commodity = _COMMODITIES[name]
    customer_class = row.parse("customer_class", _CLASSES[commodity])
    basis = row.parse("basis", _BASES[commodity])
    if commodity == ELECTRICITY:
        return Component(commodity, name, customer_class, basis)
    lower, upper = row.optional_whole_number("from_smc_year"), row.optional_whole_number("to_smc_year")
    if upper is not None and upper <= (lower or 0):
        raise row.refusal("to_smc_year", gettext_noop("the end comes before the start"))
    area = row.optional_choice("ambito", _AREAS, "all")
    meter_class = row.optional_choice("meter_class", _METER_CLASSES, "")
    return Component(commodity, name, customer_class, basis, area, meter_class, lower, upper)
