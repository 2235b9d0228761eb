from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone

from billing.documents.fatturapa.export import UnableToExport, export_batches
from billing.documents.fatturapa.prepare_batches import prepare_batches
from foundation.commands import Report, ReportingCommand


class Command(ReportingCommand):
    help = "Write a FatturaPA file for each bill and credit note not yet exported."
    expected_errors = (UnableToExport,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="Made if it is missing.")

    def report(self, **options: Any) -> Report:
        folder, now = options["out"], timezone.now()
        folder.mkdir(parents=True, exist_ok=True)
        prepared = prepare_batches(now=now)
        return {
            "exported": export_batches(folder=folder, now=now),
            "folder": folder,
            "refused": [each._asdict() for each in prepared.refused],
        }

    def describe(self, report: Any) -> str:
        refused = (f"{each['number']}: {each['reason']}" for each in report["refused"])
        return "\n".join([f"Files written to {report['folder']}: {report['exported']}", *refused])

    def failure(self, report: Any) -> str | None:
        if not report["refused"]:
            return None
        first = report["refused"][0]
        return f"Bills left without a file: {len(report['refused'])}. {first['number']}: {first['reason']}."
