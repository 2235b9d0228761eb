"""A bill's lines, each with its formula, the numbers that went into it and where they came from."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.documents.content.charges import Measured
from billing.insights.formula_words import input_name, input_unit
from billing.models import Bill, BilledMonth
from billing.queries import MonthOnBill, lines_of, months_of, rata_fissa_of
from billing.rata_fissa.statement import RataFissaStatement
from billing.stored_lines import BilledLine
from foundation.formatting import number, quantity
from metering.models import ReadingKind
from offers.line_names import group_name, line_name
from pricing.lines import Formula, Group, Input, Line, Origin, Quota, Totals, VatEntry
from pricing.money import NO_EUROS
from pricing.rates import Status

_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")

_ORIGINS = {
    Origin.INDEX: gettext_lazy("Market index"),
    Origin.OFFER: gettext_lazy("Your contract"),
    Origin.REGULATED: gettext_lazy("Regulated value"),
    Origin.SUPPLY: gettext_lazy("Your supply"),
}
_MEANINGS = {
    Group.SALE: gettext_lazy(
        "The energy itself and the supplier's service: the part that your offer decides."
    ),
    Group.NETWORK: gettext_lazy("Carrying the energy to you and running the meter. ARERA sets these prices."),
    Group.SYSTEM: gettext_lazy("Costs of general interest that every customer shares. ARERA sets them."),
    Group.EXCISE: gettext_lazy("Taxes on the quantity that you use."),
    Group.BONUS: gettext_lazy("The discount that your household is entitled to."),
    Group.OTHER: gettext_lazy("One-off fees, credits and adjustments."),
    Group.INSTALMENT: gettext_lazy("What brings the real cost to your fixed instalment."),
    Group.CANONE: gettext_lazy("Collected for the State, with no VAT."),
}
_MEASURED_BY = {
    ReadingKind.ACTUAL: gettext_lazy("Read by the distributor"),
    ReadingKind.SELF: gettext_lazy("From your self-reading"),
    ReadingKind.ESTIMATED: gettext_lazy("Estimated, until a reading replaces it"),
}


class ExplainedInput(NamedTuple):
    name: str
    value: Decimal
    origin: Origin
    status: Status
    source: str
    unit: str  # empty for a plain factor

    @property
    def origin_name(self) -> str:
        return str(_ORIGINS[self.origin])


@dataclass(frozen=True, kw_only=True)
class ExplainedLine:
    name: str
    line: Line
    formula: str  # PUN F1 × (1 + loss factor)
    worked: str  # 0,15 × (1 + 0,1)
    price: str  # 0,165 €/kWh
    product: str  # 74 kWh × 0,165 €/kWh
    quantity: str
    quantity_origin: str
    inputs: tuple[ExplainedInput, ...]
    is_reversal: bool  # takes back what an earlier bill charged

    @property
    def is_one_term(self) -> bool:
        return _PLACEHOLDER.fullmatch(self.line.formula.text) is not None


class Block(NamedTuple):
    """A group's lines for one month."""

    month: date | None
    ricalcolo_reason: str  # empty where the month is billed for the first time
    lines: list[ExplainedLine]


@dataclass(frozen=True)
class ExplainedGroup:
    code: Group
    name: str
    meaning: str
    blocks: list[Block]
    amount: Decimal


@dataclass(frozen=True)
class Explanation:
    groups: list[ExplainedGroup]
    vat: tuple[VatEntry, ...]
    rata_fissa: RataFissaStatement | None

    @property
    def shares(self) -> list[tuple[str, Decimal]]:
        """Where the real cost goes, leaving out the bonus and other items."""
        amounts = {group.code: group.amount for group in self.groups}
        taxes = amounts.get(Group.EXCISE, NO_EUROS) + sum(entry.amount for entry in self.vat)
        charges = (Group.SALE, Group.NETWORK, Group.SYSTEM)
        return [
            *((group_name(each), amounts.get(each, NO_EUROS)) for each in charges),
            (_("Excise and VAT"), taxes),
        ]

    @property
    def cuscinetto_sum(self) -> list[tuple[str, Decimal]]:
        """The amounts that add up to the cuscinetto after this bill."""
        if not (rata := self.rata_fissa):
            return []
        moves = [(_("Real cost"), rata.real_cost), ("Rata Fissa", -rata.instalments)]
        if rata.settled:
            moves.append((_("Settled on this bill"), -rata.settled))
        before = rata.balance - sum(amount for _name, amount in moves)
        return [(_("Cuscinetto before this bill"), before), *moves]


def explain_bill(bill: Bill) -> Explanation:
    lines, months = lines_of(bill), {each.month: each for each in months_of(bill)}
    totals = Totals.of(each.line for each in lines)
    groups = [
        ExplainedGroup(group, group_name(group), str(_MEANINGS[group]), blocks, totals.by_group[group])
        for group in Group
        if (blocks := _blocks([each for each in lines if each.line.group is group], months, bill))
    ]
    return Explanation(groups, totals.vat_entries, rata_fissa_of(bill))


def _blocks(lines: list[BilledLine], months: Mapping[date, MonthOnBill], bill: Bill) -> list[Block]:
    blocks: dict[date | None, Block] = {}
    for month, is_ricalcolo, line in lines:
        priced = months.get(month) if month else None
        reason = BilledMonth.Reason(priced.reason).label if is_ricalcolo and priced else ""
        # A credit note turns every sign around.
        is_replaced = (line.quantity < 0) != (bill.kind == Bill.Kind.CREDIT_NOTE)
        inputs = priced and (priced.earlier if is_replaced else priced.inputs)
        explained = _explain(line, inputs.kind if inputs else "")
        blocks.setdefault(month, Block(month, str(reason), [])).lines.append(explained)
    return list(blocks.values())


def _explain(line: Line, reading_kind: str) -> ExplainedLine:
    measured = Measured.of(line.quantity, line.unit, line.unit_price)
    counted = quantity(measured.quantity, measured.unit).strip()
    price = quantity(line.unit_price, measured.price_unit)
    return ExplainedLine(
        name=_name(line),
        line=line,
        formula=_written(line.formula, input_name),
        worked=_written(line.formula, lambda each: number(each.value)),
        price=price,
        product=f"{counted} × {price}",
        quantity=counted,
        quantity_origin=_quantity_origin(line, reading_kind),
        inputs=tuple(
            ExplainedInput(input_name(each), *each[1:], input_unit(each, line))
            for each in dict.fromkeys(line.formula.inputs)
        ),
        is_reversal=line.quantity < 0,
    )


def _name(line: Line) -> str:
    own = {"rata_fissa": _("Adjustment to the Rata Fissa"), "cuscinetto": _("Settlement of the cuscinetto")}
    if line.group is Group.INSTALMENT and line.code in own:
        return own[line.code]
    return line_name(line.code, line.label, line.band)


def _quantity_origin(line: Line, reading_kind: str) -> str:
    if line.quota is Quota.POWER:
        return _("Your committed power, for the time supplied")
    if line.quota is not Quota.CONSUMPTION:
        return _("The time supplied") if line.quota is Quota.FIXED else ""
    origin = str(_MEASURED_BY[ReadingKind(reading_kind)]) if reading_kind else ""
    if any(each.name == "kWh esenti" for each in line.formula.inputs):
        return _("%(origin)s, less the exempt kWh") % {"origin": origin}
    return origin


def _written(formula: Formula, write: Callable[[Input], str]) -> str:
    inputs = {each.name: each for each in formula.inputs}
    return _PLACEHOLDER.sub(lambda found: write(inputs[found[1]]), formula.text)
