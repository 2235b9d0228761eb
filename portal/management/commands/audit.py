from typing import Any

from django.db import connection, transaction

from billing import audit as bills
from billing.payments import audit as payments
from foundation.commands import Report, ReportingCommand
from loyalty import audit as loyalty


class Command(ReportingCommand):
    help = "Reprice every bill from its frozen inputs, and check the numbering and the ledgers."

    def report(self, **options: Any) -> Report:
        is_outermost = not connection.in_atomic_block
        with transaction.atomic():
            if is_outermost:
                # One snapshot, so that a run or a payment in progress does not look like a fault.
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            return {
                "problems": [problem for area in (bills, payments, loyalty) for problem in area.problems()]
            }

    def describe(self, report: Any) -> str:
        return "\n".join(report["problems"]) or "No problem found."

    def failure(self, report: Any) -> str | None:
        return f"Problems found: {len(report['problems'])}." if report["problems"] else None
