from typing import Any

from django.utils import timezone

from foundation.commands import Report, ReportingCommand
from subscriptions.advance_contracts import advance_contracts


class Command(ReportingCommand):
    help = "Activate, renew and end the contracts that are due, and send their notices. Safe to repeat."

    def report(self, **options: Any) -> Report:
        progress = advance_contracts(now=timezone.now())
        failures = [{"contract": pk, "error": error} for pk, error in progress.failures.items()]
        return {"contracts": progress.contracts, "steps": progress.steps, "failures": failures}

    def describe(self, report: Any) -> str:
        return f"Contracts reviewed: {report['contracts']}. Steps taken: {report['steps']}."

    def failure(self, report: Any) -> str | None:
        lines = [f"Contract {each['contract']} stays due. {each['error']}" for each in report["failures"]]
        return "\n".join(lines) or None
