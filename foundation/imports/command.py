from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils import timezone

from foundation.commands import Report, ReportingCommand
from foundation.imports.importers import Importer, Upload
from foundation.imports.outcome import abridged
from intake import limits
from intake.errors import UnreadableFile

_LINES_PRINTED = 20


class ImportCommand(ReportingCommand):
    expected_errors = (UnreadableFile,)
    importer: Importer
    checks_unusual = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="Report what would change; store nothing.")
        if self.importer.asks_supply_code:
            parser.add_argument(
                "--pod", "--pdr", default="", help="The POD or PDR, for a file that names none."
            )
        if self.checks_unusual:
            parser.add_argument(
                "--accept-unusual", action="store_true", help="Take values far from their neighbours."
            )

    def report(self, **options: Any) -> Report:
        path = Path(options["file"])
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1)
        upload = Upload(
            content=content,
            name=path.name,
            at=timezone.now(),
            dry_run=options["dry_run"],
            supply_code=options.get("pod", ""),
            wants_contents=options["json"] or options["dry_run"],
        )
        with transaction.atomic():
            outcome = self.importer.run(upload)
            self._is_refused = bool(outcome.warnings) and not (
                upload.dry_run or options.get("accept_unusual")
            )
            transaction.set_rollback(self._is_refused)
        self._outcome = outcome
        return {
            "stored": not (upload.dry_run or self._is_refused),
            **outcome.counts,
            **outcome.contents,
            "notes": outcome.notes + outcome.consequences,
            "warnings": outcome.warnings,
        }

    def describe(self, report: Any) -> str:
        changes = [
            f"{what}: {before} -> {after or 'removed'}" if before else f"{what}: {after}"
            for what, before, after in self._outcome.shown[:_LINES_PRINTED]
        ]
        notes = [f"Note: {each}" for each in abridged(self._outcome.notes, _LINES_PRINTED)]
        if not self._is_refused:
            notes += (f"Warning: {each}" for each in abridged(report["warnings"], _LINES_PRINTED))
        counts = ", ".join(f"{count} {name}" for name, count in self._outcome.counts.items())
        summary = f"Imported: {counts}." if report["stored"] else f"Nothing stored. The file has {counts}."
        return "\n".join(
            [*changes, *self.describe_contents(report), *notes, *self._outcome.consequences, summary]
        )

    def describe_contents(self, report: Any) -> list[str]:
        return []

    def failure(self, report: Any) -> str | None:
        if not self._is_refused:
            return None
        return "\n".join(
            [*abridged(report["warnings"], _LINES_PRINTED), "If they are right, add --accept-unusual."]
        )
