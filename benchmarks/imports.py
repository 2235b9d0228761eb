"""Time whole imports, from a file's bytes to the database: python -m benchmarks.imports

It works in a temporary embedded database, and leaves the real one alone.
"""

import os
import tempfile
import time

import django

from benchmarks.read_files import quarter_hour_workbook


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


def measure(label: str, kind: str, content: bytes) -> None:
    from django.utils import timezone

    from foundation.imports.importers import IMPORTERS, Upload

    started, cpu = time.perf_counter(), time.process_time()
    outcome = IMPORTERS[kind].run(Upload(content=content, name="benchmark", at=timezone.now(), dry_run=False))
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
    print(f"{label}: {seconds:.1f} s, of which Python {cpu:.1f} s; {outcome.counts}", flush=True)


def main() -> None:
    from django.core.management import call_command

    call_command("bootstrap")
    for days in (36, 365):
        measure(f"{days} days of quarter-hour prices", "indices", quarter_hour_workbook(days))
    for numbers in (range(10_000), range(10_000, 110_000)):
        measure(f"{len(numbers):,} contracts", "contracts", contracts(numbers))
        measure(f"{len(numbers):,} readings", "readings", readings(numbers))
        measure(f"{len(numbers):,} readings again", "readings", readings(numbers))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="lucerna-benchmark-") as folder:
        os.environ |= {"DATA_DIR": folder, "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": "portal.settings"}
        django.setup()
        main()
