"""e-distribuzione's curves: a row a day, and two for the day the clocks go back."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal

from intake.errors import BadValue, gettext_noop, read_each
from intake.meters.fields import QUARTERS, THREE_O_CLOCK, TWO_O_CLOCK, clock_day, is_autumn_change, quarters
from intake.meters.values import CurveDay, Entry
from intake.tables import Layout, Row, Table

_TIMES = [f"{quarter // 4 % 24:02}:{quarter % 4 * 15:02}" for quarter in range(QUARTERS + 1)]
_COLUMNS = [f"{_TIMES[quarter]}-{_TIMES[quarter + 1]}" for quarter in range(QUARTERS)]
LAYOUT = Layout(
    {"Giorno": ("data", "day", "date"), **dict.fromkeys(_COLUMNS, ()), _COLUMNS[-1]: ("23:45-24:00",)}
)


def read_curves(table: Table, supply_code: str) -> list[Entry]:
    if in_name := re.search(r"IT\d{3}E\d{8}", table.file.base_name.upper()):
        if supply_code not in ("", in_name[0]):
            raise table.refusal(
                gettext_noop("the data is for %(found)s, not %(expected)s"),
                found=in_name[0],
                expected=supply_code,
            )
        supply_code = in_name[0]
    rows: dict[date, list[Row]] = defaultdict(list)

    def add(row: Row) -> Entry | None:
        day = row.day("Giorno")
        if not any(map(row.text, _COLUMNS)):
            return row.problem(
                "", BadValue(gettext_noop("%(day)s is left out: it has no values yet"), day=day)
            )
        if is_autumn_change(day):
            rows[day].append(row)
            return None
        return CurveDay(supply_code, day, clock_day(row, _COLUMNS, day))

    entries = [entry for entry in table.read(add) if entry]
    return entries + read_each(rows, lambda day: CurveDay(supply_code, day, _autumn_day(day, rows[day])))


def _autumn_day(day: date, rows: list[Row]) -> tuple[Decimal, ...]:
    if len(rows) != 2:
        raise rows[0].refusal(
            "Giorno", gettext_noop("the clocks go back on %(day)s, which must come in two parts"), day=day
        )
    # Sorting in a spreadsheet may have swapped them; only the winter row has energy after 03:00.
    summer, winter = sorted(rows, key=lambda row: any(map(row.optional_quantity, _COLUMNS[THREE_O_CLOCK:])))
    return quarters(summer, _COLUMNS, end=THREE_O_CLOCK) + quarters(winter, _COLUMNS, start=TWO_O_CLOCK)
