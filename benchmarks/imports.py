"""Time whole imports, from a file's bytes to the database: python -m benchmarks.imports"""

import time
from collections.abc import Iterable
from typing import Any
from uuid import uuid4

import psutil

from benchmarks.read_files import quarter_hour_workbook
from benchmarks.site import scratch_site


def contracts(numbers: range) -> bytes:
    header = (
        "pod;offer;start_date;first_billed_date;first_name;last_name;tax_code;email;street;postcode;city;"
    )
    header += "province;use;power_kw;iban;mandate_reference;mandate_date;F1;F2;F3"
    rows = (
        f"IT001E{n:08};sunlight-luce;01/07/2025;01/01/2026;Mario;Rossi;RSSMRA70A01H501S;{n}@example.com;Via Roma 1;"
        f"20121;Milano;MI;resident;3;IT60X0542811101000000123456;M{n};01/06/2025;100;100;100"
        for n in numbers
    )
    return "\n".join([header, *rows]).encode()


def readings(numbers: range) -> bytes:
    rows = (f"IT001E{n:08};31/01/2026;{150 + n % 50},5;{160 + n % 30};{170 + n % 20}" for n in numbers)
    return "\n".join(["POD;Data;F1;F2;F3", *rows]).encode()


def add_contracts(numbers: range) -> None:
    """Copies of an imported contract, with their opening readings: quicker than importing them."""
    from foundation.bulk import copy_rows, reserve_ids
    from metering.models import Reading
    from subscriptions.models import Contract, SupplyPoint

    def copy(model: Any, changes: Iterable[dict[str, Any]]) -> None:
        original = model.objects.values().earliest("pk")
        ids = reserve_ids(model, len(numbers))
        rows = (original | {"id": pk} | each for pk, each in zip(ids, changes, strict=True))
        copy_rows(model, list(original), (list(row.values()) for row in rows))

    copy(SupplyPoint, ({"code": f"IT001E{n:08}"} for n in numbers))
    points = list(SupplyPoint.objects.filter(contracts=None).values_list("pk", flat=True))
    copy(Contract, ({"point_id": point, "public_id": uuid4()} for point in points))
    copy(Reading, ({"point_id": point} for point in points))


def measure(label: str, kind: str, content: bytes) -> None:
    from django.db import connection
    from django.utils import timezone

    from foundation.imports.importers import IMPORTERS, Upload

    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    database = psutil.Process(connection.connection.info.backend_pid)

    def clocks() -> list[float]:
        return [time.perf_counter(), time.process_time(), sum(database.cpu_times()[:2])]

    started = clocks()
    outcome = IMPORTERS[kind].run(Upload(content=content, name="benchmark", at=timezone.now(), dry_run=False))
    elapsed, python, postgres = (end - start for start, end in zip(started, clocks(), strict=True))
    print(
        f"{label}: {elapsed:.1f} s; CPU: Python {python:.1f} s, PostgreSQL {postgres:.1f} s",
        outcome.counts,
        flush=True,
    )


def main() -> None:
    for days in (36, 365):
        measure(f"{days} days of quarter-hour prices", "indices", quarter_hour_workbook(days))
    measure("1,000 contracts", "contracts", contracts(range(1000)))
    for numbers in (range(1000, 11_000), range(11_000, 111_000)):
        add_contracts(numbers)
        measure(f"{len(numbers):,} readings", "readings", readings(numbers))


if __name__ == "__main__":
    with scratch_site():
        main()
