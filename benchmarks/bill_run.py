"""How fast `bill_run` issues a month's bills, against a bare COPY of the same rows."""

import argparse
import json
import os
import resource
import sys
from datetime import date, datetime
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Any

from django.core.management import call_command

from benchmarks.site import in_own_process, scratch_site
from pricing.bands import ROME
from pricing.periods import add_months


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--contracts", type=int, default=10_000)
    parser.add_argument("--history", type=int, default=1, help="months billed beforehand, one or more")
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--folder", type=Path, help="keep the base here, for the other benchmarks")
    parser.add_argument(
        "--build-only", action="store_true", help="stop before the run; a later call times it"
    )
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    if min(options.contracts, options.history, options.workers) < 1:
        parser.error("contracts, history and workers must each be one or more")
    now = datetime.now(ROME)
    month = add_months(now.date().replace(day=1), -1)
    with scratch_site(options.folder):
        from benchmarks.customer_base import build_base
        from subscriptions.models import Contract

        if not Contract.objects.exists():
            in_own_process(
                partial(
                    build_base, contracts=options.contracts, month=month, history=options.history, now=now
                )
            )
        if options.build_only:
            return
        figures = measure(month, options.workers)
    print(
        json.dumps(figures, indent=2) if options.json else "\n".join(f"{k}: {v}" for k, v in figures.items())
    )


def measure(month: date, workers: int) -> dict[str, Any]:
    from benchmarks.floor import floor_seconds
    from billing.models import Bill, BilledMonth, BillLine, BillRun
    from subscriptions.models import Contract

    if BillRun.objects.filter(month=month).exists():
        sys.exit("This base's month is already billed.")
    history = BillRun.objects.count()
    last_id = Bill.objects.order_by("pk").values_list("pk", flat=True).last() or 0

    report, peak_rss_mb = in_own_process(partial(_timed_run, f"{month:%Y-%m}", workers))
    floor = floor_seconds(after_bill_id=last_id)
    bills, months = report["issued"], BilledMonth.objects.filter(bill__gt=last_id)
    return {
        "contracts": Contract.objects.count(),
        "months_of_history": history,
        "workers": workers,
        "bills": bills,
        "held": report["held"],
        "lines_per_bill": round(BillLine.objects.filter(bill__gt=last_id).count() / max(bills, 1), 1),
        "estimated_months": months.filter(kind="estimated").count(),
        "ricalcoli": months.exclude(reason="first").count(),
        "seconds": report["seconds"],
        "bills_per_second": round(bills / report["seconds"]),
        "floor_bills_per_second": round(bills / floor),
        "peak_rss_mb": peak_rss_mb,
    }


def _timed_run(month: str, workers: int) -> tuple[dict[str, Any], int]:
    """The command's own report, and the largest of its processes."""
    out = StringIO()
    call_command("bill_run", f"--month={month}", f"--workers={workers}", "--json", stdout=out)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return json.loads(out.getvalue()), peak // (1024**2 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    main()
