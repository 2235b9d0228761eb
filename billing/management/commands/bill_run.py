import os
import time
from argparse import ArgumentParser
from collections import defaultdict
from typing import Any

from django.utils import timezone
from rich.console import Console
from rich.progress import Progress

from billing.run_bills import UnableToFinishRun, run_bills
from foundation.commands import Report, ReportingCommand, month, whole_number
from subscriptions.models import Contract

_POINTS_SHOWN = 5


class Command(ReportingCommand):
    help = "Issue the bills that are due through a month. Days that are not over yet are never billed."
    expected_errors = (UnableToFinishRun,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--month", required=True, type=month, metavar="YYYY-MM")
        parser.add_argument(
            "--dry-run", action="store_true", help="Show totals and holds, and write nothing."
        )
        parser.add_argument(
            "--workers", type=whole_number(1), default=min(os.cpu_count() or 1, 4), metavar="N"
        )

    def report(self, **options: Any) -> Report:
        started = time.perf_counter()
        console = Console(stderr=True)
        # No refresh thread: the run forks.
        with Progress(
            console=console, transient=True, auto_refresh=False, disable=not console.is_terminal
        ) as bar:
            task = bar.add_task("Billing")
            result = run_bills(
                month=options["month"],
                now=timezone.now(),
                dry_run=options["dry_run"],
                workers=options["workers"],
                progress=lambda done, total: bar.update(task, completed=done, total=total, refresh=True),
            )
        held = Contract.objects.filter(pk__in=[hold.contract_id for hold in result.holds])
        points = dict(held.values_list("pk", "point__code"))
        return {
            "dry_run": options["dry_run"],
            "issued": result.issued,
            "held": result.held,
            "total": result.total,
            "seconds": round(time.perf_counter() - started, 3),
            "holds": [
                {"point": points[hold.contract_id], "kind": hold.kind, "reason": hold.reason}
                for hold in result.holds
            ],
        }

    def describe(self, report: Any) -> str:
        verb = "Would issue" if report["dry_run"] else "Issued"
        rows = [f"{verb} {report['issued']} bills for {report['total']} EUR in {report['seconds']} s."]
        by_reason = defaultdict(list)
        for hold in report["holds"]:
            by_reason[hold["reason"]].append(hold["point"])
        for reason, points in by_reason.items():
            shown = ", ".join(points[:_POINTS_SHOWN]) + (", ..." if len(points) > _POINTS_SHOWN else "")
            rows.append(f"{len(points)} held. {reason} ({shown})")
        return "\n".join(rows)
