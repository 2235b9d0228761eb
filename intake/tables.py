"""Tables with named columns, from CSV files and workbooks as they come.

PEOPLE = Layout(required={"name": ("nome",)}, optional={"born": ("data di nascita",)})
people = read_table(content, name, PEOPLE).read(
    lambda row: (row.text("name"), row.optional("born", parse_date))
)
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice

from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop, read_each
from intake.files import File, unpack
from intake.numbers import AmbiguousNumber, DecimalMark, decimal_mark_shown_by, parse_number
from intake.records import Record, Value, fold
from intake.sheets import Cell, Sheet, cell_text, sheets_in

Aliases = Mapping[str, tuple[str, ...]]

ROWS_ABOVE_HEADER = 30
_WORDS_QUOTED = 8
_UNIT_OR_HINT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|(€|\beuro?) ?/ ?\w+", re.IGNORECASE)
_DOTTED_MONTH = re.compile(r"\d\d?\.20\d\d|20\d\d\.\d\d")
_MARK_IMPLIED_BY: dict[str, DecimalMark] = {";": ",", ",": "."}


@dataclass(frozen=True, eq=False)
class Layout:
    """Columns by name, with their other headings. Case, accents, punctuation and a unit do not count."""

    required: Aliases
    optional: Aliases = field(default_factory=dict)
    at_least_one_of: tuple[str, ...] = ()

    @cached_property
    def _names(self) -> dict[str, str]:
        columns = {**self.required, **self.optional}
        return {fold(heading): name for name, aliases in columns.items() for heading in (name, *aliases)}

    def column_headed(self, heading: str) -> str | None:
        return self._names.get(fold(heading)) or self._names.get(fold(_UNIT_OR_HINT.sub("", heading)))

    def missing_from(self, found: set[str]) -> list[str]:
        missing = [name for name in self.required if name not in found]
        if self.at_least_one_of and found.isdisjoint(self.at_least_one_of):
            missing.append(" / ".join(self.at_least_one_of))
        return missing


class Table:
    def __init__(
        self, file: File, sheet: Sheet, layout: Layout, header_row: int, headings: list[str]
    ) -> None:
        self.file = file
        self.layout = layout
        self.headings = headings
        self.positions: dict[str, int] = {}
        self._sheet = sheet
        self._header_row = header_row
        self._marks: dict[str, DecimalMark | None] = {}
        for position, heading in enumerate(headings):
            if (name := layout.column_headed(heading)) in self.positions:
                cause = BadValue(gettext_noop("it means the same as “%(other)s”"), other=self.heading(name))
                raise UnreadableFile([Problem(file.name, cause, header_row, heading)])
            if name:
                self.positions[name] = position

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    def heading(self, name: str) -> str:
        """The column as the file spells it."""
        return self.headings[self.positions[name]] if name in self else name

    def notes(self) -> list[Problem]:
        """Columns that are not read, since one may be an optional column misspelt, and guessed accents."""
        notes = []
        if unknown := [each for each in self.headings if each and not self.layout.column_headed(each)]:
            cause = BadValue(gettext_noop("columns not read: %(names)s"), names=", ".join(unknown))
            notes.append(Problem(self.file.name, cause, self._header_row))
        if words := self.file.guessed_words():
            template = gettext_noop("text that is not UTF-8 is read as Windows-1252; check: %(words)s")
            notes.append(Problem(self.file.name, BadValue(template, words=", ".join(words[:_WORDS_QUOTED]))))
        return notes

    def refusal(self, template: str, /, **details: object) -> UnreadableFile:
        return UnreadableFile([Problem(self.file.name, BadValue(template, **details), self._header_row)])

    def read(self, read_row: Callable[["Row"], Value]) -> list[Value]:
        """One result a row, or one `UnreadableFile` that lists every refused row."""
        results = read_each(self._rows(), lambda row: read_row(self._fitting(row)))
        if not results:
            raise UnreadableFile.because(self.file.name, gettext_noop("there are no rows below the header"))
        return results

    def decimal_mark(self, name: str) -> DecimalMark | None:
        """What 1.234 means here: as the column shows, else the whole table, else the delimiter."""
        if name not in self._marks:
            marks = self._marks_shown[name] or set().union(*self._marks_shown.values())
            if marks:
                self._marks[name] = next(iter(marks)) if len(marks) == 1 else None
            else:
                self._marks[name] = self._mark_implied(name)
        return self._marks[name]

    @cached_property
    def _marks_shown(self) -> dict[str, set[DecimalMark]]:
        shown: dict[str, set[DecimalMark]] = {name: set() for name in self.positions}
        for row in self._rows():
            for name, marks in shown.items():
                cell = row.cell(name)
                if (
                    isinstance(cell, str)
                    and ("," in cell or "." in cell)
                    and not _DOTTED_MONTH.fullmatch(cell)
                ):
                    marks.update(filter(None, [decimal_mark_shown_by(cell)]))
        return shown

    def _mark_implied(self, name: str) -> DecimalMark | None:
        """Only if every value carries the mark: beside 987, 1.234 looks like thousands."""
        mark = _MARK_IMPLIED_BY.get(self._sheet.delimiter)
        texts = (row.text(name) for row in self._rows())
        return mark if mark and all(mark in text for text in texts if text.strip("0")) else None

    def _rows(self) -> Iterator["Row"]:
        for number, cells in self._sheet.rows():
            if number > self._header_row and not self._repeats_header(cells):
                yield Row(self, number, cells)

    def _repeats_header(self, cells: list[Cell]) -> bool:
        return all(
            isinstance(cell, str) and _heading(cell) == heading
            for cell, heading in zip(cells, self.headings, strict=False)
        )

    def _fitting(self, row: "Row") -> "Row":
        if self._sheet.delimiter and any(map(cell_text, row.cells[len(self.headings) :])):
            raise row.refusal(
                "", gettext_noop("the row has more cells than the header: is a decimal comma left unquoted?")
            )
        return row


@dataclass(frozen=True, slots=True)
class Row(Record):
    table: Table
    line: int
    cells: list[Cell]

    def cell(self, name: str) -> Cell:
        position = self.table.positions.get(name)
        return "" if position is None or position >= len(self.cells) else self.cells[position]

    def text(self, name: str) -> str:
        return cell_text(self.cell(name))

    def number(self, name: str) -> Decimal:
        def in_context(text: str) -> Decimal:
            try:
                return parse_number(text, decimal_mark="." if isinstance(self.cell(name), float) else None)
            except AmbiguousNumber:
                return parse_number(text, decimal_mark=self.table.decimal_mark(name))

        return self.parse(name, in_context)

    def problem(self, name: str, cause: BadValue) -> Problem:
        return Problem(self.table.file.name, cause, self.line, self.table.heading(name))


def read_table(content: bytes, name: str, layout: Layout) -> Table:
    """The one table in an upload, zipped or not."""
    first, *others = unpack(content, name)
    if others:
        raise UnreadableFile.because(name, gettext_noop("the ZIP must hold one file only"))
    return find_table(first, layout)


def find_table(file: File, *layouts: Layout, first_sheet: str = "") -> Table:
    """The first header that has every required column of a layout; earlier layouts win."""
    near_misses: list[tuple[int, int | None, list[str]]] = [(0, None, layouts[-1].missing_from(set()))]
    for sheet in sheets_in(file, first_sheet):
        for number, headings in _possible_headers(sheet):
            for layout in layouts:
                found = set(filter(None, map(layout.column_headed, headings)))
                if not (missing := layout.missing_from(found)):
                    return Table(file, sheet, layout, number, headings)
                if found:
                    near_misses.append((len(found), number, missing))
    _, row, missing = max(near_misses, key=lambda miss: (miss[0], -len(miss[2])))
    cause = BadValue(gettext_noop("the header lacks these columns: %(names)s"), names=", ".join(missing))
    raise UnreadableFile([Problem(file.name, cause, row)])


def _possible_headers(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    try:
        for number, cells in islice(sheet.rows(), ROWS_ABOVE_HEADER + 1):
            headings = [_heading(cell) for cell in cells]
            while headings and not headings[-1]:
                headings.pop()
            yield number, headings
    except UnreadableFile:
        return  # split on the wrong delimiter, quotes need not pair up


def _heading(cell: Cell) -> str:
    return " ".join(cell_text(cell).split())
