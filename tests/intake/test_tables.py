from datetime import date
from decimal import Decimal

import pytest

from intake import limits
from intake.tables import Layout, read_table
from tests.intake.files import csv_of, refusal_of, workbook_of, zip_of

LAYOUT = Layout({"town": ("città",), "amount": ("importo",)}, {"day": ("giorno",)})
CLEAN = "Città;Importo\nForlì;1.234,50\n"


def read(content, name="upload.csv"):
    return read_table(content, name, LAYOUT).read(lambda row: (row.text("town"), row.number("amount")))


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace(";", "\t").replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        csv_of("sep=,", "amount, TOWN ", '"1,234.50", Forlì '),
        csv_of("Export, dicembre;;", "", "città;note;Importo (€);", ";;", "Forlì;x;1234.5;", ""),
        zip_of({"a/table.csv": CLEAN, "__MACOSX/a/._table.csv": "\0\0"}),
        workbook_of(
            {"Note": [["Leggimi"]], "Dati": [["Titolo"], [], ["Città", "Importo"], ["Forlì", 1234.5]]}
        ),
    ],
    ids=range(11),
)
def test_an_ordinary_file_reads_like_a_clean_one(content):
    assert read(content) == [("Forlì", Decimal("1234.5"))]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (("town;amount", "a;1.234", "b;2,5"), "1234"),
        (("town;amount", "a;1.234", "b;2.5"), "1.234"),
        (("town;amount", "a;1,234"), "1.234"),
        (("town,amount", "a,1.234"), "1.234"),
    ],
)
def test_the_table_settles_an_ambiguous_number(lines, expected):
    assert read(csv_of(*lines))[0][1] == Decimal(expected)


@pytest.mark.parametrize(
    "lines",
    [
        ("town;amount", "a;1.234"),
        ("town,amount", "a,1.234", "b,987"),
        ("town;amount", "a;1.234", "b;2,5", "c;2.5"),
    ],
)
def test_a_number_that_nothing_settles_is_refused(lines):
    assert "row 2, column “amount”: “1.234” is ambiguous" in str(refusal_of(read, csv_of(*lines)))


def test_a_workbook_keeps_its_numbers_and_dates():
    content = workbook_of({"A": [["town", "amount", "day"], ["a", 1.234, date(2025, 2, 1)]]})
    rows = read_table(content, "a.xlsx", LAYOUT).read(lambda row: (row.number("amount"), row.day("day")))
    assert rows == [(Decimal("1.234"), date(2025, 2, 1))]


def test_every_refused_row_is_listed_under_the_heading_in_the_file():
    refusal = refusal_of(read, csv_of("Titolo", "Città;Importo", "a;x", "", "b;1", "c;"))
    assert [(problem.row, problem.column) for problem in refusal.problems] == [(3, "Importo"), (6, "Importo")]


def test_a_refusal_can_be_translated():
    italian = {"row %(row)s": "riga %(row)s", "the value is missing": "manca il valore"}
    refusal = refusal_of(read, csv_of("town;amount", "a;"))
    described = refusal.describe(lambda text: italian.get(text, text))
    assert described == "upload.csv, riga 2, column “amount”: manca il valore"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"town;amount\n", "no rows"),
        (b"town;price\na;1", "lacks these columns: amount"),
        (b"town;amount;importo\na;1;2", "means the same"),
        (b"town,amount\na,1,5", "more cells"),
        (b'amount;town\n1;"a\n2;b\n3;c', "quotation mark"),
        (b"%PDF-1.7", "not a CSV"),
        (zip_of({"a.csv": CLEAN})[:-9], "damaged"),
        (zip_of({"xl/workbook.xml": "<"}), "damaged"),
        (zip_of({"a.csv": CLEAN, "b.csv": CLEAN}), "one file only"),
        (zip_of({"a": zip_of({"b": zip_of({"c": zip_of({"d": CLEAN})})})}), "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_with_its_cause(content, cause):
    assert cause in str(refusal_of(read, content))


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("FILE_BYTES", CLEAN.encode(), "larger than"),
        ("ROWS", CLEAN.encode(), "more than 1 rows"),
        ("UNZIPPED_BYTES", zip_of({"a.csv": CLEAN}), "unzipped"),
        ("FILES_IN_ZIP", zip_of({"a.csv": CLEAN, "b.csv": CLEAN}), "more than 1 files"),
        ("SHEET_CELLS", workbook_of({"A": [["town", "amount"]]}), "more than 1 cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(monkeypatch, limit, content, cause):
    monkeypatch.setattr(limits, limit, 1)
    assert cause in str(refusal_of(read, content))


def test_a_row_from_windows_does_not_garble_the_others():
    content = CLEAN.encode() + "Cantù;2".encode("cp1252")
    assert [town for town, _ in read(content)] == ["Forlì", "Cantù"]


@pytest.mark.parametrize(
    "row",
    [
        pytest.param("Forlì ".encode() + "Città;2".encode("cp1252"), id="two encodings"),
        pytest.param("Cantù;2".encode("mac_roman"), id="Excel for Mac"),
        pytest.param("Forlì;2".encode("cp850"), id="MS-DOS"),
    ],
)
def test_a_row_that_is_not_from_windows_either_is_refused(row):
    assert str(refusal_of(read, CLEAN.encode() + row)) == (
        "upload.csv, row 3: the text is neither UTF-8 nor Windows-1252: save the file as UTF-8"
    )


def test_words_that_are_guessed_to_be_from_windows_are_quoted():
    content = CLEAN.encode() + "San Donà;2\nCantù;3\nCantù;4".encode("cp1252")
    [note] = read_table(content, "a.csv", LAYOUT).notes()
    assert note.describe() == "a.csv: text that is not UTF-8 is read as Windows-1252; check: Donà, Cantù"


def test_columns_that_are_not_read_are_named():
    [note] = read_table(b"town;amount;dya\na;1;x", "a.csv", LAYOUT).notes()
    assert note.describe() == "a.csv, row 1: columns not read: dya"
