from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from foundation.commands import Report, ReportingCommand
from offers.cases import BadCaseFile, run_cases
from tariffs.queries import current_rates


class CaseCommand(ReportingCommand):
    """Runs each case of a JSON file against the stored rates."""

    expected_errors = (BadCaseFile,)
    run_case: Callable[..., dict[str, Any]]

    def describe_case(self, case: dict[str, Any]) -> list[str]:
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path)

    def report(self, **options: Any) -> Report:
        return run_cases(options["file"], partial(self.run_case, rates=current_rates()))

    def describe(self, report: Any) -> str:
        return "\n\n".join(
            "\n  ".join([_heading(number, case), *self.describe_case(case)])
            for number, case in enumerate(report, start=1)
        )


def _heading(number: int, case: dict[str, Any]) -> str:
    return f"{number}. {case['name']}" + (" [rests on example values]" if case["rests_on_example"] else "")
