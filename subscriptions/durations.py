"""When economic terms run out. Dates only: nothing here reads the database."""

from collections.abc import Iterator
from datetime import date
from typing import Protocol

from pricing.periods import add_months, month_of


class Duration(Protocol):
    """An offer version, or a plain row with these fields."""

    @property
    def duration_months(self) -> int: ...

    @property
    def runs_to_month_end(self) -> bool: ...

    @property
    def renewal_months(self) -> int | None: ...


def expiry_dates(version: Duration, began_date: date) -> Iterator[date]:
    """The first day after the terms, then after each tacit renewal. Endless if they renew."""
    months = version.duration_months
    while True:
        anniversary = add_months(began_date, months)
        extended = version.runs_to_month_end and anniversary.day != 1
        yield month_of(anniversary).end if extended else anniversary
        if not version.renewal_months:
            return
        months += version.renewal_months


def end_of_terms(version: Duration, began_date: date, day: date) -> date | None:
    """The first day after the term that holds `day`, or None once the terms go on until notice.

    For a `ContractTerms` row, `began_date` is `duration_from_date or start_date`.
    """
    return next((expiry for expiry in expiry_dates(version, began_date) if expiry > day), None)
