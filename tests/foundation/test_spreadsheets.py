from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO

from openpyxl import load_workbook

from foundation.spreadsheets import write_csv, write_xlsx

ROW = [
    "=1+1",
    " @A1",
    "00123",
    Decimal("-1234.50"),
    date(2026, 3, 5),
    datetime(2026, 3, 5, 9, tzinfo=UTC),
    None,
]


def test_xlsx_keeps_text_as_text_and_figures_as_figures():
    sheet = load_workbook(BytesIO(write_xlsx(["=head"], [ROW], title="Bills 2025/26"))).active

    assert sheet.title == "Bills 2025 26"
    assert [cell.data_type for cell in [sheet["A1"], *sheet[2]]] == ["s", "s", "s", "s", "n", "d", "d"]
    assert (sheet["D2"].value, sheet["D2"].number_format) == (-1234.5, "#,##0.00")
    assert sheet["F2"].value.hour == 10


def test_csv_disarms_formulas_but_not_negative_amounts():
    assert write_csv(["città", "a;b"], [ROW]).decode().splitlines() == [
        '\ufeffcittà;"a;b"',
        "'=1+1;' @A1;00123;-1234,50;05/03/2026;05/03/2026 10:00;",
    ]
