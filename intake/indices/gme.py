"""The PUN of each hour or quarter-hour, from GME's workbooks and daily XML."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from intake.clock import slot_start, slots_in
from intake.dates import days_of
from intake.errors import UnreadableFile, gettext_noop, read_each
from intake.files import File
from intake.indices.values import IncompleteMonth, PriceDay, PriceSlot
from intake.rate_columns import PER_MWH, value_in
from intake.records import Agreeing, Choices, Record
from intake.safe_xml import Node
from intake.tables import Layout, Row, Table

SHEET = "Prezzi-Prices"
_COLUMNS = {"Data": ("Data/Date", "date", "giorno"), "PUN": ("PUN INDEX GME", "PUN Index")}
_HOUR = {"Ora": ("Ora/Hour", "hour")}
QUARTER_HOURLY = Layout({**_COLUMNS, "Periodo": ("Periodo/Period", "period")}, _HOUR)
HOURLY = Layout({**_COLUMNS, **_HOUR})

_MARKETS = Choices({"MGP": ()})
_MINUTES = Choices({15: ("PT15", "PT15M"), 30: ("PT30", "PT30M"), 60: ("PT60", "PT60M")})


class DayAheadPrices:
    """Gathers prices from any number of files, then gives each day once."""

    def __init__(self) -> None:
        self._prices: dict[date, dict[int, Agreeing[int, Decimal]]] = defaultdict(
            lambda: defaultdict(Agreeing)
        )

    def add_table(self, table: Table) -> None:
        def add_row(row: Row) -> None:
            self._add(row, value_in(PER_MWH, row, "PUN"))

        table.read(add_row)

    def add_xml(self, file: File) -> None:
        root = Node.root_of(file)
        if root.first("negoziazione_continua"):
            raise UnreadableFile.because(
                file.name,
                gettext_noop("these are GME's gas trades, not the PSV assessment that contracts cite"),
            )
        if not read_each(root.all("Prezzi", "Prezzi15"), self._add_node):
            raise UnreadableFile.because(file.name, gettext_noop("this XML holds no GME day-ahead prices"))

    def days(self) -> tuple[PriceDay, ...]:
        return tuple(self._best_resolution(day) for day in sorted(self._prices))

    def _add_node(self, node: Node) -> None:
        node.optional("Mercato", _MARKETS)
        self._add(node, node.number("PUN"))

    def _add(self, record: Record, price: Decimal) -> None:
        day = record.day("Data")
        column = "Periodo" if record.text("Periodo") else "Ora"
        minutes = record.optional_choice("Granularity", _MINUTES, 15) if column == "Periodo" else 60
        number, last = record.whole_number(column), slots_in(day, minutes)
        if not 1 <= number <= last:
            raise record.refusal(
                column, gettext_noop("on %(day)s it must be from 1 to %(last)s"), day=day, last=last
            )
        self._prices[day][minutes].add(number - 1, price, record=record, name="PUN")

    def _best_resolution(self, day: date) -> PriceDay:
        """The one that covers most of the day and, of two that cover it all, the finer."""
        resolutions = self._prices[day]
        minutes = max(resolutions, key=lambda length: (len(resolutions[length]) * length, -length))
        slots = tuple(
            PriceSlot(slot_start(day, position, minutes), minutes, price)
            for position, price in sorted(resolutions[minutes].items())
        )
        return PriceDay(day, slots, is_complete=len(slots) == slots_in(day, minutes))


def incomplete_months(days: tuple[PriceDay, ...]) -> list[IncompleteMonth]:
    complete = {price_day.day for price_day in days if price_day.is_complete}
    return [
        IncompleteMonth("PUN", month, missing)
        for month in sorted({price_day.day.replace(day=1) for price_day in days})
        if (missing := tuple(day for day in days_of(month) if day not in complete))
    ]
