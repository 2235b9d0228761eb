from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone

from billing.payments.bank.import_bank_file import Result, UnableToImport, import_bank_file
from foundation.commands import Report, ReportingCommand


class Command(ReportingCommand):
    help = "Apply a pain.002, CBI status, camt.053 or camt.054 file. The same file twice changes nothing."
    expected_errors = (UnableToImport,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, metavar="FILE")

    def report(self, **options: Any) -> Report:
        path = Path(options["file"])
        imported = import_bank_file(content=path.read_bytes(), name=path.name, now=timezone.now())
        counts = {each.value: imported.counts[each] for each in Result}
        return {"already_imported": imported.is_repeat, **counts, "summary": str(imported)}

    def describe(self, report: Any) -> str:
        return str(report["summary"])
