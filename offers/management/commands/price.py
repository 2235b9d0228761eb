from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from foundation.commands import Report, ReportingCommand
from offers.cases import BadCaseFile, run_cases
from offers.price_case import price_case
from tariffs.queries import current_rates


class Command(ReportingCommand):
    help = "Price a JSON list of one-month cases."
    expected_errors = (BadCaseFile,)

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path)

    def report(self, **options: Any) -> Report:
        return run_cases(options["file"], partial(price_case, rates=current_rates()))

    def describe(self, report: Any) -> str:
        return "\n\n".join(_describe_case(number, case) for number, case in enumerate(report, start=1))


def _describe_case(number: int, case: dict[str, Any]) -> str:
    rows = [f"{number}. {case['name']}" + (" [rests on example values]" if case["rests_on_example"] else "")]
    rows += (
        f"  {line['code'] + ' ' + line['band']:28}{line['quantity']:>12.3f} {line['unit']:9}"
        f"× {line['unit_price']:>11.6f} ={line['amount']:>10}"
        for line in case["lines"]
    )
    rows += (
        f"  {name:65}{case[name]:>10}" for name in ("sale", "network", "system", "excise", "vat", "total")
    )
    return "\n".join(rows)
