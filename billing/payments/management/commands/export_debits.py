from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils import timezone

from billing.payments.debits.outbox import export_to_folder
from billing.payments.models import DebitFile
from foundation.commands import Report, ReportingCommand
from pricing.money import NO_EUROS


class Command(ReportingCommand):
    help = "Write the next SEPA Direct Debit file of each supplier. No debit goes into two files."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--format", choices=DebitFile.Format.values, default=settings.SDD_FORMAT)
        parser.add_argument("--out", required=True, type=Path, metavar="DIR")

    def report(self, **options: Any) -> Report:
        folder = Path(options["out"])
        export = export_to_folder(folder=folder, file_format=options["format"], now=timezone.now())
        return {
            "debits": sum(file.count for file in export.files),
            "total": sum((file.total for file in export.files), NO_EUROS),
            "files": [
                {
                    "path": str(folder / file.name),
                    "supplier": file.supplier.slug,
                    "debits": file.count,
                    "total": file.total,
                }
                for file in export.files
            ],
            "bills_left_out": [each._asdict() for each in export.bills_left_out],
            "suppliers_left_out": [each._asdict() for each in export.suppliers_left_out],
        }

    def describe(self, report: Any) -> str:
        rows = [f"{each['path']}: {each['debits']} debits, {each['total']} EUR" for each in report["files"]]
        rows += [f"Left out {each['name']}: {each['reason']}" for each in report["bills_left_out"]]
        return "\n".join(rows) or "No debits were exported."

    def failure(self, report: Any) -> str | None:
        faults = [f"No file for {each['name']}: {each['reason']}" for each in report["suppliers_left_out"]]
        return "\n".join(faults) or None
