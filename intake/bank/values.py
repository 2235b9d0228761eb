from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Status:
    """A debit was rejected or settled. With no `reference` it is a whole batch, and with no `batch` a file."""

    message_id: str
    batch: str
    reference: str
    is_rejection: bool
    reason_code: str
    report_date: date


@dataclass(frozen=True, slots=True)
class Movement:
    """Booked money, above zero when it came in."""

    account: str
    booking_date: date
    amount: Decimal
    currency: str
    # The same for a movement in any file that repeats it, and different for any other.
    identity: str
    reference: str
    batch: str
    message_id: str
    is_direct_debit: bool
    is_reversal: bool
    reason_code: str
    payer: str
    text: str


class BankReport(NamedTuple):
    statuses: list[Status]
    movements: list[Movement]
