"""Spreadsheets for people to download, in which text never becomes a formula."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from io import BytesIO, StringIO
from itertools import chain

import xlsxwriter
from django.utils import timezone

from foundation import formatting

Row = Sequence[object]

_FORMULA_STARTS = ("=", "+", "-", "@")
_NOT_IN_SHEET_NAMES = str.maketrans(dict.fromkeys("[]:*?/\\'", " "))


def write_xlsx(header: Row, rows: Iterable[Row], *, title: str = "") -> bytes:
    """One sheet with real numbers and dates. A Decimal shows the decimals that it has."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(title.translate(_NOT_IN_SHEET_NAMES)[:31].strip() or None)
        style = cache(lambda pattern: workbook.add_format({"num_format": pattern}))
        heading = workbook.add_format({"bold": True, "bg_color": "#fff3da"})
        for column, name in enumerate(header):
            sheet.write_string(0, column, str(name), heading)
        for line, row in enumerate(rows, start=1):
            for column, value in enumerate(row):
                match value:
                    case None:
                        pass
                    case bool():
                        sheet.write_boolean(line, column, value)
                    case Decimal() | int() | float():
                        sheet.write_number(line, column, value, style(_number_pattern(value)))
                    case datetime():
                        local = timezone.make_naive(value) if timezone.is_aware(value) else value
                        sheet.write_datetime(line, column, local, style("dd/mm/yyyy hh:mm"))
                    case date():
                        sheet.write_datetime(line, column, value, style("dd/mm/yyyy"))
                    case _:
                        sheet.write_string(line, column, str(value))
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return file.getvalue()


def write_csv(header: Row, rows: Iterable[Row]) -> bytes:
    """As an Italian spreadsheet program expects it: semicolons, decimal commas and a byte order mark."""
    text = StringIO()
    csv.writer(text, delimiter=";").writerows(map(_csv_cell, row) for row in chain([header], rows))
    return text.getvalue().encode("utf-8-sig")


def _number_pattern(value: Decimal | int | float) -> str:
    if not isinstance(value, Decimal):
        return "General"
    decimals = f"{value:f}".partition(".")[2]
    return f"#,##0.{'0' * len(decimals)}".rstrip(".")


def _csv_cell(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(int(value))
        case Decimal() | int() | float():
            return f"{Decimal(str(value)):f}".replace(".", ",")
        case datetime():
            return formatting.date_time(value)
        case date():
            return formatting.short_date(value)
        case _:
            text = str(value)
            return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
