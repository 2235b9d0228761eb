"""The values that several meter formats share."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from intake.clock import slots_in
from intake.codes import clean_exported_supply_code
from intake.errors import gettext_noop
from intake.meters.values import Kind
from intake.records import Choices, Record

KINDS = Choices(
    {
        Kind.ACTUAL: ("E", "R", "effettiva", "effettivo", "reale", "rilevata", "real"),
        Kind.SELF: ("A", "autolettura", "self-reading", "self-read"),
        Kind.ESTIMATE: ("S", "stima", "stimata", "stimato", "estimated"),
    }
)
BANDS = ("F1", "F2", "F3")

# Meter files number quarter-hours by the clock, on which 02:00 to 03:00 is skipped or repeated.
QUARTERS = 96
TWO_O_CLOCK = 8
THREE_O_CLOCK = 12


def is_spring_change(day: date) -> bool:
    return slots_in(day, 15) < QUARTERS


def is_autumn_change(day: date) -> bool:
    return slots_in(day, 15) > QUARTERS


def quarters(
    record: Record, names: Sequence[str], start: int = 0, end: int | None = None
) -> tuple[Decimal, ...]:
    """The kWh from `start` to `end`. Energy in any other quarter would be lost, so it is refused."""
    wanted = names[start:end]
    for name in (*names[:start], *names[start + len(wanted) :]):
        if record.optional_quantity(name):
            raise record.refusal(
                name, gettext_noop("this quarter-hour does not exist here, yet it has energy")
            )
    return tuple(record.quantity(name) for name in wanted)


def clock_day(record: Record, names: Sequence[str], day: date) -> tuple[Decimal, ...]:
    """A day given as one run of clock quarters: any but the autumn change."""
    if not is_spring_change(day):
        return quarters(record, names, end=QUARTERS)
    skipped = names[TWO_O_CLOCK:THREE_O_CLOCK]
    return quarters(record, [*names[:TWO_O_CLOCK], *names[THREE_O_CLOCK:], *skipped], end=slots_in(day, 15))


def band_values(record: Record, names: Mapping[str, str]) -> dict[str, Decimal]:
    """F1, F2 and F3 together, or else F0; empty if the record has neither. `names` says where each is."""
    for band in ("F4", "F5", "F6"):
        if band in names and record.optional_quantity(names[band]):
            raise record.refusal(names[band], gettext_noop("only the bands F1, F2 and F3 can be billed"))
    total = record.optional_quantity(names["F0"])
    if any(record.text(names[band]) for band in BANDS):
        bands = {band: record.quantity(names[band]) for band in BANDS}
        if any(bands.values()) or not total:
            return bands
    return {} if total is None else {"F0": total}


def supply_code_of(record: Record, name: str, expected: str) -> str:
    """The record's POD or PDR, which must be the `expected` one if the user named any."""
    code = record.parse(name, clean_exported_supply_code)
    if expected and code != expected:
        raise record.refusal(
            name, gettext_noop("the data is for %(found)s, not %(expected)s"), found=code, expected=expected
        )
    return code
