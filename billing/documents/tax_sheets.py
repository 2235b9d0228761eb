"""The tax summary as a spreadsheet, and the register of bills that it ties to as another."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models.fields.json import KT
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.documents.fatturapa.write import document_type
from billing.documents.queries import bills_issued_in
from billing.documents.tax_summary import TaxSummary
from foundation.formatting import percent
from foundation.spreadsheets import Row, write_xlsx
from offers.line_names import line_name


class Spreadsheet(NamedTuple):
    name: str
    content: bytes


class SummaryRow(NamedTuple):
    item: str
    province: str | None = None
    quantity: Decimal | None = None
    unit: str | None = None
    rate: Decimal | None = None
    excise: Decimal | None = None
    before_vat: Decimal | None = None
    vat: Decimal | None = None
    total: Decimal | None = None


def summary_header() -> list[str]:
    return [
        pgettext("tax summary", "Item"),
        pgettext("tax summary", "Province"),
        pgettext("tax summary", "Quantity"),
        pgettext("tax summary", "Unit"),
        pgettext("tax summary", "Rate"),
        pgettext("tax summary", "Excise"),
        pgettext("tax summary", "Before VAT"),
        pgettext("tax summary", "VAT"),
        pgettext("tax summary", "Total"),
    ]


def summary_rows(summary: TaxSummary) -> Iterator[SummaryRow]:
    """Excise is already inside the VAT bases, so it has a column of its own."""
    for rate, base, vat in summary.vat:
        item = f"{pgettext('tax summary', 'VAT')} {percent(rate)}"
        yield SummaryRow(item, before_vat=base, vat=vat, total=base + vat)
    outside = summary.outside_vat
    yield SummaryRow(pgettext("tax summary", "Outside VAT"), before_vat=outside, total=outside)
    yield SummaryRow("Canone RAI", total=summary.canone)
    yield SummaryRow(pgettext("tax summary", "Total"), total=summary.total)
    yield SummaryRow(_("Total of the bills in the register"), total=summary.billed)
    yield SummaryRow(pgettext("tax summary", "Difference"), total=summary.difference)
    for code, province, unit, rate, quantity, amount in summary.excise:
        yield SummaryRow(line_name(code), province, round(quantity, 3), unit, rate, amount)


def supplier_title(summary: TaxSummary) -> str:
    name = summary.supplier.name
    return _("%(supplier)s (with example values)") % {"supplier": name} if summary.examples else name


def summary_sheet(month: date, summaries: list[TaxSummary]) -> Spreadsheet:
    header = (pgettext("tax summary", "Supplier"), *summary_header())
    rows = ((supplier_title(summary), *row) for summary in summaries for row in summary_rows(summary))
    return Spreadsheet(f"iva-accise-{month:%Y-%m}.xlsx", write_xlsx(header, rows, title=f"{month:%Y-%m}"))


def register_sheet(month: date) -> Spreadsheet:
    header = (
        pgettext("tax summary", "Supplier"),
        pgettext("tax summary", "Number"),
        pgettext("tax summary", "Date"),
        "TipoDocumento",
        "Codice fiscale",
        "Partita IVA",
        pgettext("tax summary", "Before VAT"),
        pgettext("tax summary", "VAT"),
        "Canone RAI",
        pgettext("tax summary", "Total"),
    )
    content = write_xlsx(header, _register(month), title=f"{month:%Y-%m}")
    return Spreadsheet(f"registro-{month:%Y-%m}.xlsx", content)


def _register(month: date) -> Iterator[Row]:
    rows = bills_issued_in(month).values_list(
        *("kind", "supplier__name", "number", "issue_date"),
        *(KT("parties__customer__tax_code"), KT("parties__customer__vat_number")),
        *("before_vat", "vat", "canone"),
    )
    for kind, supplier, number, day, tax_code, vat_number, *amounts in rows.order_by("number").iterator():
        total = sum(amounts, Decimal(0))
        yield supplier, number, day, document_type(kind, total), tax_code, vat_number, *amounts, total
