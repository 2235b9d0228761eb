"""Which of a point's readings count, and what the meter measured between them. No database here."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from metering.meter_data import TRUST, Registers
from metering.models import ReadingKind
from pricing.money import ZERO, volume
from pricing.periods import DAY, Period

# How much of a register's range may go by in a roll-over, with its size declared and without.
_DECLARED_WRAP, _EVIDENT_WRAP = Decimal("0.5"), Decimal("0.05")
_FEWEST_DIGITS = 4


class Interval(NamedTuple):
    """What one meter measured between two readings: one quantity, or F1, F2 and F3."""

    period: Period
    quantities: tuple[Decimal, ...]
    opening: Registers
    closing: Registers


def intervals(
    readings: Iterable[Registers], *, factor: Decimal, first_days: Collection[date] = ()
) -> list[Interval]:
    """In order of time. `factor` multiplies the readings that carry none of their own.

    A reading closes its day. It opens it if the day before has none and this is one of `first_days`,
    on which the point changes hands, or if it is a new meter's and the old one's ended the day before.
    """
    found: list[Interval] = []
    for run in by_meter(readings):
        chain = _trusted(run)
        edges = [each.read_date + DAY for each in chain]
        for place, each in enumerate(chain):
            if each.read_date in first_days and (place == 0 or edges[place - 1] < each.read_date):
                edges[place] = each.read_date
        if found and chain[0].read_date <= found[-1].period.end:
            edges[0] = found[-1].period.end
        for (opening, closing), (start, end) in zip(pairwise(chain), pairwise(edges), strict=True):
            if (quantities := _measured(opening, closing, factor)) is not None:
                found.append(Interval(Period(start, end), quantities, opening, closing))
    return found


def by_meter(readings: Iterable[Registers]) -> Iterator[list[Registers]]:
    run: list[Registers] = []
    serial = ""
    for each in sorted(readings, key=lambda each: (each.read_date, each.new_meter, TRUST[each.kind])):
        if run and _starts_a_meter(each, run[-1], serial):
            yield run
            run, serial = [], ""
        run.append(each)
        serial = each.serial or serial
    if run:
        yield run


def _starts_a_meter(reading: Registers, previous: Registers, serial: str) -> bool:
    if reading.new_meter:
        return not (previous.new_meter and previous.read_date == reading.read_date)
    return bool(serial and reading.serial and reading.serial != serial)


def contradictions(readings: Iterable[Registers]) -> Iterator[tuple[Registers, Registers]]:
    """Successive actual readings of one meter, where the later is the lower."""
    for run in by_meter(readings):
        actual = (each for each in run if each.kind == ReadingKind.ACTUAL)
        yield from (pair for pair in pairwise(actual) if advance(*pair) is None)


def advance(before: Registers, after: Registers) -> tuple[Decimal, ...] | None:
    """How far each register moved; None if one went backwards, other than by passing its last digit."""
    digits = after.digits or before.digits
    steps = [_step(first, second, digits) for first, second in _side_by_side(before, after)]
    return None if None in steps else tuple(step for step in steps if step is not None)


def rolls_over(before: Registers, after: Registers) -> bool:
    return any(second < first for first, second in _side_by_side(before, after)) and bool(
        advance(before, after)
    )


def _side_by_side(before: Registers, after: Registers) -> Iterable[tuple[Decimal, Decimal]]:
    if before.bands and after.bands:
        return zip(before.bands, after.bands, strict=True)
    return [(before.total, after.total)]


def _step(before: Decimal, after: Decimal, digits: int | None) -> Decimal | None:
    if after >= before:
        return after - before
    size = 10 ** (digits or max(len(str(int(before))), _FEWEST_DIGITS))
    wrapped = size - before + after
    return (
        wrapped if before < size and wrapped <= size * (_DECLARED_WRAP if digits else _EVIDENT_WRAP) else None
    )


def _measured(opening: Registers, closing: Registers, factor: Decimal) -> tuple[Decimal, ...] | None:
    if opening.converted is not None and closing.converted:  # flows put zeros where none is fitted
        standard = _step(opening.converted, closing.converted, None)
        if standard is not None:
            return (standard,)
    if (steps := advance(opening, closing)) is None:
        return None
    return tuple(volume(step * (closing.factor or opening.factor or factor)) for step in steps)


def _trusted(run: Sequence[Registers]) -> list[Registers]:
    """Every actual reading; self-readings that fit between them; estimates only before and after those."""
    chain = list({each.read_date: each for each in run if each.kind == ReadingKind.ACTUAL}.values())
    if len(chain) == len(run):
        return chain
    # The latest first, so that a customer's or a distributor's second thought wins over the first.
    for each in reversed(run):
        if each.kind == ReadingKind.SELF:
            _insert_if_it_fits(chain, each)
    real = Period.through(chain[0].read_date, chain[-1].read_date) if chain else None
    for each in reversed(run):
        if each.kind == ReadingKind.ESTIMATED and not (real and real.covers(each.read_date)):
            _insert_if_it_fits(chain, each)
    return chain


def _insert_if_it_fits(chain: list[Registers], reading: Registers) -> None:
    place = sum(each.read_date < reading.read_date for each in chain)
    neighbours = [*chain[max(place - 1, 0) : place], reading, *chain[place : place + 1]]
    steps = [
        advance(*pair) if pair[0].read_date < pair[1].read_date else None for pair in pairwise(neighbours)
    ]
    if None in steps:
        return
    if len(neighbours) == 3:
        # Between two readings it may share out their difference, but not change it or blur its bands.
        whole = advance(neighbours[0], neighbours[2]) or ()
        parts = [step or () for step in steps]
        if sum(parts[0] + parts[1], ZERO) != sum(whole, ZERO) or len(parts[0]) < len(whole):
            return
    chain.insert(place, reading)
