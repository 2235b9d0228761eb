"""Tables of monthly values: a row for each value, or a row for each month as Portale Offerte has it."""

from datetime import date

from intake.errors import BadValue, Problem, gettext_noop
from intake.indices.values import UNITS, IndexValue
from intake.numbers import to_six_decimals
from intake.rate_columns import RATE_COLUMNS, origin_of, value_in
from intake.records import Agreeing, Choices
from intake.tables import Layout, Row, Table

# Before this month CMEM followed forward prices, quarter by quarter.
CMEM_IS_PSV_FROM = date(2022, 10, 1)

_INDICES = Choices({"PUN": ("PUN Index", "PUN Index GME"), "PSV": ("CMEM",), "GO": ()})
_BAND_NAMES = {"F0": ("mono", "monorario", "monoraria"), "F1": (), "F2": (), "F3": (), "F23": ("F2+F3",)}
_BANDS = Choices(_BAND_NAMES)
_MONTH = {"month": ("mese", "AnnoMese", "mese/anno", "periodo", "period")}
_INDEX = {"index": ("indice",)}
_PUN_COLUMNS = {band: (*names, f"PUN {band}") for band, names in _BAND_NAMES.items()}

ROW_PER_VALUE = Layout(
    {**_INDEX, **_MONTH, "value": ("valore", "prezzo", "price")}, {"band": ("fascia",), **RATE_COLUMNS}
)
ROW_PER_MONTH = Layout(
    _MONTH,
    {
        **_PUN_COLUMNS,
        "PUN": ("PUN Index GME",),
        "PSV": (),
        "CMEM": (),
        "GO": (),
        "band": ("fascia",),
        **_INDEX,
        **RATE_COLUMNS,
    },
    at_least_one_of=(*UNITS, "CMEM", *_PUN_COLUMNS),
)


class MonthlyValues:
    def __init__(self) -> None:
        self.values: Agreeing[tuple[str, date, str], IndexValue] = Agreeing()
        self.notes: list[Problem] = []

    def add_table(self, table: Table) -> None:
        self.notes += table.notes()
        if table.layout is ROW_PER_VALUE:
            table.read(lambda row: self._add(row, "value", row.parse("index", _INDICES)))
            return
        table.read(self._add_month)
        if "CMEM" in table:
            cause = BadValue(gettext_noop("the PSV index is read from this column, from October 2022 on"))
            self.notes.append(Problem(table.file.name, cause, column=table.heading("CMEM")))

    def _add_month(self, row: Row) -> None:
        for band in filter(row.text, _PUN_COLUMNS):
            self._add(row, band, row.optional_choice("index", _INDICES, "PUN"), band)
        for index in filter(row.text, UNITS):
            if index != "PSV" or "CMEM" not in row.table:
                self._add(row, index, index)
        if row.month("month") >= CMEM_IS_PSV_FROM and row.text("CMEM"):
            self._add(row, "CMEM", "PSV")

    def _add(self, row: Row, column: str, index: str, band: str = "") -> None:
        band = band or row.optional_choice("band", _BANDS, "F0")
        if index != "PUN":
            if band != "F0":
                raise row.refusal("band", gettext_noop("%(index)s has no time bands"), index=index)
            band = ""
        month, price = row.month("month"), to_six_decimals(value_in(UNITS[index], row, column))
        value = IndexValue(index, month, band, price, origin_of(row))
        self.values.add((index, month, band), value, record=row, name=column)
