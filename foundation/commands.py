import json
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, ProgrammingError
from django.utils import translation
from psycopg.errors import UndefinedTable

from pricing.periods import parse_month

Report = dict[str, Any] | list[dict[str, Any]]


class ReportingCommand(BaseCommand):
    """A command that returns a report, printed as JSON with `--json` and as text otherwise.

    The errors in `expected_errors` end it with their message and no traceback.
    """

    expected_errors: tuple[type[Exception], ...] = ()

    def report(self, **options: Any) -> Report:
        raise NotImplementedError

    def describe(self, report: Any) -> str:
        return "\n".join(f"{name}: {value}" for name, value in report.items())

    def failure(self, report: Any) -> str | None:
        """Why the command exits non-zero after printing its report, if it does."""
        return None

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="Print one JSON document.")

    def handle(self, *args: Any, **options: Any) -> None:
        report = self.report_or_fail(options)
        self.print_report(report, options)
        if failure := self.failure(report):
            raise CommandError(failure)

    @translation.override("en")
    def print_report(self, report: Report, options: dict[str, Any]) -> None:
        as_json = options["json"]
        self.stdout.write(
            json.dumps(report, indent=2, default=_as_text) if as_json else self.describe(report)
        )
        self.stdout.flush()

    @translation.override("en")
    def report_or_fail(self, options: dict[str, Any]) -> Report:
        try:
            return self.report(**options)
        except self.expected_errors as error:
            raise CommandError(str(error)) from error
        except OSError as error:
            raise CommandError(
                f"{error.filename}: {error.strerror}" if error.filename else str(error)
            ) from error
        except OperationalError as error:
            raise CommandError(f"The database is not available: {error}") from error
        except ProgrammingError as error:
            if isinstance(error.__cause__, UndefinedTable):
                raise CommandError("The database is not set up: run the bootstrap command first.") from error
            raise


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    """An argument type."""

    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least or (most is not None and int(text) > most):
            raise ArgumentTypeError(
                f"{text!r} is not a whole number from {least}" + (f" to {most}" if most else " up")
            )
        return int(text)

    return parse


def month(text: str) -> date:
    """An argument type."""
    try:
        return parse_month(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _as_text(value: object) -> str:
    if isinstance(value, Decimal):
        return format(value, "f")
    return value.isoformat() if isinstance(value, date) else str(value)
