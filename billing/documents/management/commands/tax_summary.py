from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils import translation

from billing.documents.tax_sheets import register_sheet, summary_sheet
from billing.documents.tax_summary import tax_summaries
from foundation.commands import Report, ReportingCommand, month


class Command(ReportingCommand):
    help = "Write a month's VAT and excise summary, and its register of bills, as spreadsheets."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--month", required=True, type=month, metavar="YYYY-MM", help="Of issue.")
        parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="Made if it is missing.")

    def report(self, **options: Any) -> Report:
        folder = options["out"]
        folder.mkdir(parents=True, exist_ok=True)
        summaries = tax_summaries(options["month"])
        with translation.override(settings.LANGUAGE_CODE):
            sheets = summary_sheet(options["month"], summaries), register_sheet(options["month"])
        for name, content in sheets:
            (folder / name).write_bytes(content)
        return {
            "files": [folder / sheet.name for sheet in sheets],
            "suppliers": [
                {
                    "supplier": each.supplier.name,
                    "documents": each.documents,
                    "total": each.total,
                    "difference": each.difference,
                }
                for each in summaries
            ],
        }

    def describe(self, report: Any) -> str:
        rows = ("{supplier}: {documents} issued, {total} EUR".format(**each) for each in report["suppliers"])
        return "\n".join([*rows, *(f"Wrote {path}" for path in report["files"])])

    def failure(self, report: Any) -> str | None:
        names = ", ".join(each["supplier"] for each in report["suppliers"] if each["difference"])
        return f"The lines do not add up to the bills of {names}; run the audit command." if names else None
