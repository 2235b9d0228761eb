"""Time the file readers on made-up files: python -m benchmarks.read_files"""

import io
import time
from collections.abc import Callable
from datetime import date, timedelta

import xlsxwriter

from intake.clock import slots_in
from intake.indices import read_indices
from intake.meters import read_meter_data

ZONES = 20


def quarter_hour_workbook(days: int) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Prezzi-Prices")
        sheet.write_row(0, 0, ["Data", "Ora", "Periodo", "PUN", *(f"Zone {n}" for n in range(ZONES))])
        dates = (date(2025, 1, 1) + timedelta(offset) for offset in range(days))
        slots = ((day, position) for day in dates for position in range(slots_in(day, 15)))
        for row, (day, position) in enumerate(slots, start=1):
            prices = [100 + row % 997 / 100] * (ZONES + 1)
            sheet.write_row(row, 0, [int(f"{day:%Y%m%d}"), position // 4 + 1, str(position + 1), *prices])
    return buffer.getvalue()


def register_table(rows: int) -> bytes:
    lines = (f"IT001E{n:08};31/01/2026;{n},5;{n + 1};{n + 2};rilevata;M{n}" for n in range(rows))
    return "\n".join(["POD;Data;F1;F2;F3;Tipo;Matricola", *lines]).encode()


def report(label: str, read: Callable[[bytes, str], object], content: bytes) -> None:
    started = time.process_time()
    read(content, "benchmark")
    print(f"{label}: {time.process_time() - started:.2f} s of CPU, {len(content) / 1e6:.1f} MB")


if __name__ == "__main__":
    for days in (36, 365):
        report(f"{days} days of quarter-hour prices", read_indices, quarter_hour_workbook(days))
    for rows in (10_000, 100_000):
        report(f"{rows:,} register readings", read_meter_data, register_table(rows))
