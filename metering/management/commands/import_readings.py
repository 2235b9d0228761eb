from typing import Any

from foundation.imports.command import ImportCommand
from foundation.imports.outcome import abridged
from metering.import_readings import IMPORTER

_UNITS = ("F0", "F1", "F2", "F3", "m3", "Smc")


class Command(ImportCommand):
    help = "Import load curves, register readings or SII flows."
    importer = IMPORTER

    def describe_contents(self, report: Any) -> list[str]:
        return abridged([_line(month) for month in report.get("months", ())], 24)


def _line(month: dict[str, Any]) -> str:
    quantities = ", ".join(f"{unit} {month[unit]}" for unit in _UNITS if unit in month)
    return f"{month['point']} {month['month']}: {quantities} in {month['days']} days".strip()
