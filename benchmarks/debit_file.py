"""How long `export_debits` takes, on the open bills of a base that benchmarks.bill_run left in a folder."""

import argparse
import time
from pathlib import Path

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from benchmarks.site import scratch_site


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--debits", type=int, default=100_000)
    options = parser.parse_args()
    with scratch_site(options.folder):
        for file_format in ("cbi", "pain008"):
            measure(file_format, options.debits)


@transaction.atomic
def measure(file_format: str, debits: int) -> None:
    from billing.models import OpenBill
    from billing.payments.debits.export_debits import export_debits

    waiting = OpenBill.objects.filter(bill__payment_method="sdd", owed__gt=0).order_by("-bill")
    oldest = min(waiting.values_list("bill", flat=True)[:debits], default=0)
    started = time.perf_counter()
    export = export_debits(file_format=file_format, now=timezone.now(), which=Q(bill__gte=oldest))
    transaction.get_connection().check_constraints()
    seconds = time.perf_counter() - started
    written = sum(each.count for each in export.files)
    print(f"{file_format}: {written} debits in {len(export.files)} files, {seconds:.1f} s")
    transaction.set_rollback(True)


if __name__ == "__main__":
    main()
