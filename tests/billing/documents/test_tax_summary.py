from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from billing.documents.tax_summary import tax_summaries
from billing.models import Bill, BillLine
from tests.billing.documents import samples
from tests.billing.runs import make_bill

pytestmark = pytest.mark.django_db


def write(folder, month="2026-08"):
    call_command("tax_summary", "--month", month, out=folder, stdout=StringIO())


def rows(path):
    header, *body = load_workbook(path).active.values
    return [dict(zip(header, row, strict=True)) for row in body]


def total(column, table):
    return sum(Decimal(str(row[column] or 0)) for row in table)


def test_the_summary_ties_to_the_register_and_to_the_bills(tmp_path):
    for sample in (samples.gas, samples.credit_note, samples.rata_fissa, samples.bonus_canone_and_credit):
        sample()
    bills = Bill.objects.filter(issue_date__month=8)
    write(tmp_path)

    summary, register = (rows(tmp_path / f"{name}-2026-08.xlsx") for name in ("iva-accise", "registro"))
    assert len(register) == len(bills) == 5
    assert total("IVA", summary) == total("IVA", register) == sum(bill.vat for bill in bills)
    assert total("Imponibile", summary) == total("Imponibile", register)
    assert {row["Totale"] for row in summary if row["Voce"] == "Differenza"} == {0}
    # Two gas bills less one credit note, each of 80 and 120 Smc in the second and third brackets.
    gas = [(row["Aliquota"], row["Quantità"], row["Accisa"]) for row in summary if row["Unità"] == "Smc"]
    assert gas == [(0.17, 120, 20.4), (0.175, 80, 14)]

    [september] = tax_summaries(samples.SEPTEMBER)
    assert (september.canone, september.difference) == (9, 0)


def test_lines_that_do_not_add_up_to_their_bill_fail_the_command(tmp_path):
    line = make_bill().lines.earliest("position")
    BillLine.objects.bulk_create([BillLine(**BillLine.objects.values().get(pk=line.pk) | {"position": 999})])

    with pytest.raises(CommandError, match="do not add up to the bills of Sorgenia"):
        write(tmp_path)


def test_an_empty_month_is_no_failure(tmp_path):
    write(tmp_path, "2020-01")
    assert rows(tmp_path / "registro-2020-01.xlsx") == []
