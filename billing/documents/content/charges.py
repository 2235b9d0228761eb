"""Bill lines as a customer reads them: named, and with their formula spelled out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from foundation.formatting import number, short_month
from offers.line_names import line_name
from pricing.lines import Formula, Line, Origin, Quota, Unit
from pricing.money import NO_EUROS
from pricing.periods import Period

QUOTA_NAMES = {
    Quota.CONSUMPTION: pgettext_lazy("quota", "Charges for consumption"),
    Quota.FIXED: pgettext_lazy("quota", "Fixed charges"),
    Quota.POWER: pgettext_lazy("quota", "Charges for power"),
    Quota.ONE_OFF: pgettext_lazy("quota", "One-off amounts"),
}
# What one of a unit is called, and what several are.
_UNIT_NAMES = {
    Unit.MONTH: (pgettext_lazy("unit", "month"), pgettext_lazy("unit", "months")),
    Unit.DAY: (pgettext_lazy("unit", "day"), pgettext_lazy("unit", "days")),
    Unit.KW_MONTH: (_("kW/month"), _("kW-months")),
    Unit.KW_DAY: (_("kW/day"), _("kW-days")),
    Unit.EACH: ("", ""),
}
_PLAIN_PRICES = {
    Origin.REGULATED: pgettext_lazy("formula", "regulated rate"),
    Origin.OFFER: pgettext_lazy("formula", "contract price"),
}
_INPUT = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Measured:
    """A quantity at a price."""

    quantity: Decimal
    unit: str
    price: Decimal | None  # none where an average would divide by zero
    price_unit: str

    @classmethod
    def of(cls, quantity: Decimal, unit: Unit, price: Decimal | None) -> "Measured":
        one, several = map(str, _UNIT_NAMES.get(unit, (unit, unit)))
        name = one if abs(quantity) == 1 and unit in (Unit.MONTH, Unit.DAY) else several
        return cls(trimmed(quantity), name, price, f"€/{one}".rstrip("/"))


@dataclass(frozen=True, kw_only=True)
class Charge:
    name: str
    period: Period
    when: str  # the period in short
    measured: Measured
    amount: Decimal
    vat_percent: Decimal | None  # none outside VAT, and for merged lines at several rates
    formula: str  # PUN F1 × λ
    figures: str  # 0,1542 × 0,1; empty if the formula is one term, whose value is the price
    is_example: bool


def charge_of(line: Line) -> Charge:
    return Charge(
        name=line_name(line.code, line.label, line.band),
        period=line.period,
        when=_in_short(line.period),
        measured=Measured.of(line.quantity, line.unit, line.unit_price),
        amount=line.amount,
        vat_percent=None if line.vat_rate is None else as_percent(line.vat_rate),
        formula=_in_words(line.formula),
        figures=_figures(line.formula),
        is_example=line.formula.rests_on_example,
    )


def merged_charges(lines: Iterable[Line]) -> list[Charge]:
    """One charge for all the lines that share a name, a price and its formula, beside the others of that name."""
    by_name: dict[tuple[str, ...], dict[tuple[object, ...], Line]] = {}
    for line in lines:
        by_price = by_name.setdefault((line.code, line.label, line.band), {})
        key = (line.unit, line.unit_price, line.formula.text, *(each.value for each in line.formula.inputs))
        by_price[key] = _joined(by_price[key], line) if key in by_price else line
    merged = (line for by_price in by_name.values() for line in by_price.values())
    return [charge_of(line) for line in merged if line.quantity or line.amount]


def total_of(lines: Iterable[Line]) -> Decimal:
    return sum((line.amount for line in lines), NO_EUROS)


def trimmed(quantity: Decimal) -> Decimal:
    """225 for 225.000."""
    return Decimal(f"{quantity.normalize():f}") or Decimal(0)


def as_percent(rate: Decimal) -> Decimal:
    return trimmed(rate * 100)


def _joined(line: Line, other: Line) -> Line:
    return line._replace(
        period=Period(min(line.period.start, other.period.start), max(line.period.end, other.period.end)),
        quantity=line.quantity + other.quantity,
        amount=line.amount + other.amount,
        vat_rate=line.vat_rate if line.vat_rate == other.vat_rate else None,
    )


def _in_short(period: Period) -> str:
    if period.start.day != 1 or period.end.day != 1:
        return f"{period.start:%d/%m} – {period.last_day:%d/%m}"
    return " – ".join(dict.fromkeys(map(short_month, (period.start, period.last_day))))


def _in_words(formula: Formula) -> str:
    if _INPUT.fullmatch(formula.text) and formula.inputs[0].origin in _PLAIN_PRICES:
        return str(_PLAIN_PRICES[formula.inputs[0].origin])
    return _INPUT.sub(r"\1", formula.text).replace("_", " ")


def _figures(formula: Formula) -> str:
    if _INPUT.fullmatch(formula.text):
        return ""
    values = {each.name: number(each.value) for each in formula.inputs}
    return _INPUT.sub(lambda name: values.get(name[1], name[1]), formula.text)
