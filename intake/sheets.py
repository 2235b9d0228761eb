"""CSV files and workbooks as rows of cells, before anyone knows what the columns mean."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook

from intake import limits
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop
from intake.files import File

Cell = str | float
NumberedRows = Iterator[tuple[int, list[Cell]]]

DELIMITERS = (";", ",", "\t", "|")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]{1,9})"[^>/]*>')


@dataclass(frozen=True, slots=True)
class Sheet:
    """`rows()` yields the rows that hold something, each with its number."""

    rows: Callable[[], NumberedRows]
    delimiter: str = ""


def sheets_in(file: File, first_sheet: str = "") -> Iterator[Sheet]:
    """Each sheet of a workbook, or each way to split a text file; the header shows which is right."""
    if file.is_workbook:
        yield from _workbook_sheets(file, first_sheet)
        return
    text = file.text()
    if max(text.count("\n"), text.count("\r")) > limits.ROWS:
        raise _too_many_rows(file)
    for delimiter in DELIMITERS:
        yield Sheet(partial(_text_rows, file.name, text, delimiter), delimiter)


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        # A spreadsheet keeps 15 digits; beyond them is only binary noise.
        return format(Decimal(f"{cell:.15g}"), "f")
    text = cell.strip().strip("\ufeff\u200b").replace("\u00a0", " ")
    # ="0123" is how exports keep a spreadsheet from dropping leading zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _text_rows(name: str, text: str, delimiter: str) -> NumberedRows:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and any(cell.count(delimiter) > 1 and "\n" in cell for cell in cells):
                raise csv.Error  # a stray quote has swallowed the rows below it
            if "".join(cells).strip():
                yield number, list(cells)
            number = reader.line_num + 1
    except csv.Error:
        cause = BadValue(gettext_noop("a quotation mark is not closed, or a cell is far too long"))
        raise UnreadableFile([Problem(name, cause, number)]) from None


def _workbook_sheets(file: File, first_sheet: str) -> Iterator[Sheet]:
    _refuse_vast_sheets(file)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
        for name in sorted(workbook.sheet_names, key=lambda name: name != first_sheet):
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if len(rows) > limits.ROWS:
                raise _too_many_rows(file)
            yield Sheet(partial(_workbook_rows, rows))
    except CalamineError:
        raise UnreadableFile.because(
            file.name, gettext_noop("the file is damaged or protected by a password")
        ) from None


def _workbook_rows(rows: list[list]) -> NumberedRows:
    for number, values in enumerate(rows, start=1):
        cells = [value if isinstance(value, str | float) else _as_text(value) for value in values]
        if any(isinstance(cell, float) or cell.strip() for cell in cells):
            yield number, cells


def _as_text(value: object) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def _refuse_vast_sheets(file: File) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell in a far corner would exhaust memory."""
    if not zipfile.is_zipfile(io.BytesIO(file.content)):
        return
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        for part in archive.namelist():
            if part.startswith("xl/worksheets/") and _area(archive.read(part)) > limits.SHEET_CELLS:
                raise UnreadableFile.because(
                    file.name,
                    gettext_noop(
                        "a sheet spans more than %(limit)s cells: delete what lies outside the table"
                    ),
                    limit=limits.SHEET_CELLS,
                )


def _area(sheet_xml: bytes) -> int:
    columns, rows = {b"A"}, {b"1"}
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        rows.add(cell[2])
    last_column = max(columns, key=lambda letters: (len(letters), letters))
    width = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(last_column[::-1][:4]))
    return width * max(map(int, rows))


def _too_many_rows(file: File) -> UnreadableFile:
    return UnreadableFile.because(
        file.name, gettext_noop("the file has more than %(limit)s rows: split it"), limit=limits.ROWS
    )
