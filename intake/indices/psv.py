"""The monthly PSV from daily day-ahead and weekend quotes, each dated the day it was published."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from intake.dates import days_of
from intake.errors import gettext_noop
from intake.indices.english_calendar import is_working_day, previous_working_day
from intake.indices.values import IncompleteMonth, IndexValue
from intake.numbers import to_six_decimals
from intake.rate_columns import PER_MWH, PER_SMC, RATE_COLUMNS, value_in
from intake.records import Agreeing, Choices
from intake.tables import Layout, Row, Table

DAY_AHEAD = "day-ahead"
WEEKEND = "weekend"
LONGEST_BREAK_DAYS = 7

_PRODUCT_NAMES = {DAY_AHEAD: ("DA", "giorno prima"), WEEKEND: ("WE", "WKND", "fine settimana")}
PRODUCTS = Choices(_PRODUCT_NAMES)
_SIDES = {
    "price": ("prezzo", "mid", "valore", "value", "PSV"),
    "bid": ("denaro",),
    "offer": ("ask", "lettera"),
}
_DATE = {"date": ("data", "data pubblicazione", "data di pubblicazione", "publication date", "report date")}
_UNIT = {"unit": RATE_COLUMNS["unit"]}


def _headings(product: str, side: str) -> tuple[str, ...]:
    names = (product, *_PRODUCT_NAMES[product])
    with_side = tuple(f"{name} {word}" for name in names for word in (side, *_SIDES[side]))
    return (*with_side, *names, f"PSV {product}") if side == "price" else with_side


_WIDE = {f"{product} {side}": _headings(product, side) for product in _PRODUCT_NAMES for side in _SIDES}
ROW_PER_QUOTE = Layout({**_DATE, "product": ("prodotto",)}, {**_SIDES, **_UNIT})
LAYOUTS = (
    *(
        Layout({**_DATE, column: _WIDE[column]}, {**_WIDE, **_UNIT})
        for column in (f"{DAY_AHEAD} price", f"{DAY_AHEAD} bid")
    ),
    ROW_PER_QUOTE,
)


class PsvQuotes:
    def __init__(self) -> None:
        self._quotes: Agreeing[tuple[date, str], Decimal] = Agreeing()

    def add_table(self, table: Table) -> None:
        table.read(self._add_row)

    def months(self) -> Iterator[IndexValue | IncompleteMonth]:
        """The plain mean over every calendar day, for each month that a quote prices."""
        nearby = {day + timedelta(ahead) for day, _ in self._quotes for ahead in range(1, LONGEST_BREAK_DAYS)}
        prices = {day: self._quotes[quote] for day in nearby if (quote := _quote_for(day)) in self._quotes}
        for month in sorted({day.replace(day=1) for day in prices}):
            days = days_of(month)
            if missing := tuple(day for day in days if day not in prices):
                yield IncompleteMonth("PSV", month, missing)
            else:
                total = sum((prices[day] for day in days), Decimal(0))
                yield IndexValue("PSV", month, "", to_six_decimals(total / len(days)))

    def _add_row(self, row: Row) -> None:
        published_date = row.day("date")
        if "product" in row.table:
            prefixes = {row.parse("product", PRODUCTS): ""}
        else:
            prefixes = {
                product: f"{product} "
                for product in _PRODUCT_NAMES
                if any(row.text(f"{product} {side}") for side in _SIDES)
            }
        if prefixes and not is_working_day(published_date):
            raise row.refusal(
                "date",
                gettext_noop(
                    "%(day)s is not a working day in England: date each quote the day it was published"
                ),
                day=published_date,
            )
        for product, prefix in prefixes.items():
            self._quotes.add((published_date, product), _midpoint(row, prefix), record=row, name="date")


def _midpoint(row: Row, prefix: str) -> Decimal:
    has_spread = row.text(f"{prefix}bid") or row.text(f"{prefix}offer")
    sides = ("bid", "offer") if has_spread and not row.text(f"{prefix}price") else ("price",)
    prices = [value_in(PER_SMC, row, prefix + side, unless_stated=PER_MWH) for side in sides]
    return sum(prices, Decimal(0)) / len(prices)


def _quote_for(delivery_date: date) -> tuple[date, str]:
    return previous_working_day(delivery_date), DAY_AHEAD if is_working_day(delivery_date) else WEEKEND
