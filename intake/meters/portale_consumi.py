"""Portale Consumi's `letture.csv`: a row a day, with registers and often a curve."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from intake.clock import midnight, slots_in
from intake.errors import BadValue, gettext_noop
from intake.meters.fields import (
    band_values,
    clock_day,
    is_autumn_change,
    is_spring_change,
    quarters,
    supply_code_of,
)
from intake.meters.values import CurveDay, Entry, Kind, Reading
from intake.tables import Layout, Row, Table

_REGISTERS = {"F0": "lettura_monoraria", **{f"F{number}": f"lettura_f{number}" for number in range(1, 7)}}
_QUARTERS = [f"ea{number}" for number in range(1, 101)]
LAYOUT = Layout(
    required=dict.fromkeys(("pod", "data_lettura", "data_ricezione"), ()),
    optional=dict.fromkeys(("motivazione", *_REGISTERS.values(), *_QUARTERS), ()),
    at_least_one_of=("lettura_monoraria", "lettura_f1", "ea1"),
)


def read_days(table: Table, supply_code: str) -> list[Entry]:
    return [
        entry for entries in table.read(lambda row: list(_entries(row, supply_code))) for entry in entries
    ]


def _entries(row: Row, expected_code: str) -> Iterator[Entry]:
    pod, day = supply_code_of(row, "pod", expected_code), row.day("data_lettura")
    reason = row.text("motivazione").lower()
    is_correction = "sostitutiv" in reason
    kind = Kind.ESTIMATE if "stim" in reason and not is_correction else Kind.ACTUAL
    sent_at = midnight(row.day("data_ricezione")) if row.text("data_ricezione") else None
    if registers := band_values(row, _REGISTERS):
        yield Reading(pod, day, registers, kind, is_correction=is_correction, sent_at=sent_at)
    if not any(map(row.text, _QUARTERS)):
        return
    if is_autumn_change(day) and not row.text(_QUARTERS[-1]):
        cause = BadValue(
            gettext_noop("the curve of %(day)s is left out: the day has 25 hours, the row 24"), day=day
        )
        yield row.problem("", cause)
    else:
        yield CurveDay(pod, day, _curve(row, day), kind, is_correction, sent_at)


def _curve(row: Row, day: date) -> tuple[Decimal, ...]:
    """How the portal numbers a clock-change day is not documented, so the row's own shape decides."""
    count = slots_in(day, 15)
    if is_autumn_change(day) or (is_spring_change(day) and not row.text(_QUARTERS[count])):
        return quarters(row, _QUARTERS, end=count)
    return clock_day(row, _QUARTERS, day)
