"""The monthly price of guarantees of origin: the mean of GME's sessions, weighted by volume."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from intake.indices.values import IndexValue
from intake.numbers import to_six_decimals
from intake.rate_columns import PER_KWH, PER_MWH, RATE_COLUMNS, value_in
from intake.tables import Layout, Row, Table

LAYOUT = Layout(
    required={
        "date": ("data", "sessione", "data sessione", "session", "session date"),
        "price": (
            "prezzo",
            "prezzo medio",
            "prezzo medio ponderato",
            "prezzo di riferimento",
            "average price",
        ),
        "volume": ("volumi", "volumes", "quantità", "quantity", "MWh", "volume MWh", "volumi MWh"),
    },
    optional={"product": ("prodotto", "tipologia"), "unit": RATE_COLUMNS["unit"]},
)


class GoSessions:
    def __init__(self) -> None:
        self._turnover: dict[date, Decimal] = defaultdict(Decimal)
        self._volume: dict[date, Decimal] = defaultdict(Decimal)

    def add_table(self, table: Table) -> None:
        table.read(self._add_row)

    def months(self) -> Iterator[IndexValue]:
        for month, volume in sorted(self._volume.items()):
            yield IndexValue("GO", month, "", to_six_decimals(self._turnover[month] / volume))

    def _add_row(self, row: Row) -> None:
        month = row.day("date").replace(day=1)
        nothing_traded = {row.text("price"), row.text("volume")} <= {"", "-"}
        if not nothing_traded and (volume := row.quantity("volume")):
            self._turnover[month] += volume * value_in(PER_KWH, row, "price", unless_stated=PER_MWH)
            self._volume[month] += volume
