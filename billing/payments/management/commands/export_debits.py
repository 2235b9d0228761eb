import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils import timezone

from billing.payments.debits.export_debits import export_debits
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
        # Find out now whether it can be written to, before any debit counts as sent.
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        export = export_debits(file_format=options["format"], now=timezone.now())
        return {
            "debits": sum(file.count for file in export.files),
            "total": sum((file.total for file in export.files), NO_EUROS),
            "files": [
                {
                    "path": _write(file, folder),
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


def _write(file: DebitFile, folder: Path) -> str:
    """Under its own name only when whole, since a bank's client may be watching the folder."""
    partial = folder / f".{file.name}.part"
    try:
        partial.write_bytes(file.content)
        return str(partial.replace(folder / file.name))
    except OSError as error:
        raise CommandError(
            f"{folder / file.name}: {error.strerror}. Today's files are kept: download them from the admin."
        ) from error
