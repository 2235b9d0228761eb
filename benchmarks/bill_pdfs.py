"""The rate and memory of rendering bills, queries included, on a base that benchmarks.bill_run left in a folder."""

import argparse
import sys
import time
from itertools import cycle, islice
from pathlib import Path

import psutil

from benchmarks.site import scratch_site

_REPORTS = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bills", type=int, default=5000, help="With fewer in the database, they repeat.")
    parser.add_argument("--folder", type=Path, required=True)
    options = parser.parse_args()
    with scratch_site(options.folder):
        measure(options.bills)


def measure(count: int) -> None:
    from billing.documents.queries import for_documents
    from billing.documents.typeset import typeset_bill
    from billing.models import Bill

    ids = list(Bill.objects.order_by("-pk").values_list("pk", flat=True)[:count])
    if not ids:
        sys.exit("Nothing to render: the base has no bills.")
    bills = for_documents(Bill.objects.all())
    typeset_bill(bills.get(pk=ids[-1]))  # loads the fonts and compiles the template
    print(f"{len(ids)} different bills")

    size, clock, cpu = 0, time.perf_counter(), time.process_time()
    for done, pk in enumerate(islice(cycle(ids), count), start=1):
        size += len(typeset_bill(bills.get(pk=pk)))
        if done % max(count // _REPORTS, 1) == 0 or done == count:
            print(
                f"{done:6} PDFs  {done / (time.perf_counter() - clock):5.1f} a second  "
                f"{done / (time.process_time() - cpu):5.1f} a CPU second  {size // done // 1000} kB each  "
                f"RSS {psutil.Process().memory_info().rss // 1_000_000} MB"
            )


if __name__ == "__main__":
    main()
