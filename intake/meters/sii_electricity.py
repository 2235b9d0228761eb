"""The SII's electricity flows. What a point carries is told by its elements, not by the flow's code."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from intake.dates import days_of, months_after
from intake.errors import BadValue, gettext_noop, read_each
from intake.meters.fields import (
    KINDS,
    QUARTERS,
    THREE_O_CLOCK,
    TWO_O_CLOCK,
    band_values,
    clock_day,
    is_autumn_change,
    quarters,
    supply_code_of,
)
from intake.meters.values import Cancellation, CurveDay, Entry, Kind, MeterChange, PeriodConsumption, Reading
from intake.safe_xml import Node

_REGISTERS = {"F0": "EaM", **{f"F{number}": f"EaF{number}" for number in range(1, 7)}}
_QUARTERS = [f"@E{number}" for number in range(1, QUARTERS + 1)]
_CHANGES = {"Smontaggio": MeterChange.REMOVED, "Montaggio": MeterChange.INSTALLED}
_CANCELS = "3"
_BEFORE_CHANGE, _AFTER_CHANGE = "2", "3"


def read_point(point: Node, expected_code: str, sent_at: datetime | None) -> list[Entry]:
    # In a meter change, Motivazione says why the meter was changed.
    reason = "" if point.first(*_CHANGES) else point.text("Motivazione").lstrip("0")
    is_correction = bool(reason or point.text("TipoRettifica"))
    reader = _Point(point, supply_code_of(point, "Pod", expected_code), is_correction, sent_at)
    if reason == _CANCELS:
        return [reader.cancellation()]
    entries = [
        entry for block in point.all("Misura", "Consumo", *_CHANGES) for entry in reader.entries(block)
    ]
    return entries or [point.problem("Pod", BadValue(gettext_noop("left out: it carries no measurement")))]


@dataclass(frozen=True)
class _Point:
    node: Node
    pod: str
    is_correction: bool
    sent_at: datetime | None

    def cancellation(self) -> Cancellation:
        if self.node.text("MeseAnno") and not self.node.text("DataMisura"):
            month = self.node.month("MeseAnno")
            return Cancellation(self.pod, month, months_after(month), of_curves=True, sent_at=self.sent_at)
        day = self.node.day("DataMisura")
        return Cancellation(self.pod, day, day + timedelta(days=1), of_curves=False, sent_at=self.sent_at)

    def entries(self, block: Node) -> Iterator[Entry]:
        if block.text("Validato").upper() == "N":
            yield block.problem(
                "Validato", BadValue(gettext_noop("left out: the distributor has not validated it"))
            )
            return
        kind = block.optional_choice("TipoDato", KINDS, Kind.ACTUAL)
        if has_curves := bool(block.first("Ea")):
            yield from self._curves(block, kind)
        if not (values := band_values(block, _REGISTERS)):
            return
        if block.tag == "Consumo":
            yield self._consumption(block, values, kind)
        elif self.node.text("DataMisura") or not has_curves:
            yield self._reading(block, values, kind)

    def _reading(self, block: Node, registers: dict[str, Decimal], kind: Kind) -> Reading:
        # In a meter change each block describes its own meter.
        meter = block if block.tag in _CHANGES else self.node
        return Reading(
            self.pod,
            (block if block.text("DataMisura") else self.node).day("DataMisura"),
            registers,
            kind,
            meter_serial=meter.text("MatrAtt"),
            meter_change=_CHANGES.get(block.tag),
            multiplier=meter.optional_quantity("Ka") or None,
            digits=meter.optional_whole_number("CifreAtt"),
            is_correction=self.is_correction,
            sent_at=self.sent_at,
        )

    def _consumption(self, block: Node, kwh: dict[str, Decimal], kind: Kind) -> PeriodConsumption:
        start_date, last_date = block.day("DataInizioPeriodo"), self.node.day("DataMisura")
        if last_date < start_date:
            raise block.refusal("DataInizioPeriodo", gettext_noop("the end comes before the start"))
        end_date = last_date + timedelta(days=1)
        return PeriodConsumption(self.pod, start_date, end_date, kwh, kind, self.is_correction, self.sent_at)

    def _curves(self, block: Node, kind: Kind) -> Iterator[Entry]:
        has_month = self.node.text("MeseAnno") or not self.node.text("DataMisura")
        days = days_of(
            self.node.month("MeseAnno") if has_month else self.node.day("DataMisura").replace(day=1)
        )
        parts: dict[date, list[Node]] = defaultdict(list)
        for part in block.all("Ea"):
            if not 1 <= (number := part.whole_number(".")) <= len(days):
                raise part.refusal(".", gettext_noop("the month has no day %(number)s"), number=number)
            parts[days[number - 1]].append(part)
        for day, kwh in read_each(parts, lambda day: (day, _elapsed(day, parts[day]))):
            yield CurveDay(self.pod, day, kwh, kind, self.is_correction, self.sent_at)
        if self.node.optional_quantity("Ka") not in (None, 1):
            yield self.node.problem(
                "Ka", BadValue(gettext_noop("the curve is taken as already multiplied by Ka"))
            )


def _elapsed(day: date, parts: list[Node]) -> tuple[Decimal, ...]:
    if not is_autumn_change(day):
        if len(parts) > 1:
            raise parts[1].refusal(".", gettext_noop("%(day)s is given twice"), day=day)
        return clock_day(parts[0], _QUARTERS, day)
    parts = sorted(parts, key=lambda part: part.text("@Dst"))
    if [part.text("@Dst") for part in parts] != [_BEFORE_CHANGE, _AFTER_CHANGE]:
        raise parts[0].refusal(
            "@Dst", gettext_noop("the clocks go back on %(day)s, which must come in two parts"), day=day
        )
    return quarters(parts[0], _QUARTERS, end=THREE_O_CLOCK) + quarters(parts[1], _QUARTERS, start=TWO_O_CLOCK)
