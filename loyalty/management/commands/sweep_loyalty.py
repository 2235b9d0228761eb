from dataclasses import asdict
from typing import Any

from django.utils import timezone

from foundation.commands import Report, ReportingCommand
from loyalty.sweep import sweep


class Command(ReportingCommand):
    help = "Award missions, credit referrals, expire coins and close donation years, as the daily task does."

    def report(self, **options: Any) -> Report:
        return asdict(sweep(now=timezone.now()))

    def describe(self, report: Any) -> str:
        return super().describe({name: value for name, value in report.items() if name != "problems"})

    def failure(self, report: Any) -> str | None:
        return " ".join(report["problems"]) or None
