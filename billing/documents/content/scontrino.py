"""The scontrino dell'energia: the bill as quantity × average price, in ARERA's rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.documents.content.charges import QUOTA_NAMES, Measured, total_of
from billing.documents.content.source import Source
from offers.line_names import group_name, line_name
from pricing.lines import Group, Line, Quota, Unit
from pricing.money import ZERO, six_places
from pricing.periods import month_of
from pricing.supply import ElectricitySupply

_NETWORK_AND_SYSTEM = (Group.NETWORK, Group.SYSTEM)
_IN_ROWS_OF_THEIR_OWN = (Group.EXCISE, Group.CANONE)


@dataclass(frozen=True)
class Row:
    code: str
    label: str
    amount: Decimal
    measured: Measured | None = None
    parts: tuple["Row", ...] = ()  # "di cui"


@dataclass(frozen=True, kw_only=True)
class Scontrino:
    rows: tuple[Row, ...]  # add up to the total
    total: Decimal
    after_total: tuple[Row, ...]  # lead from the total to the amount due
    amount_due: Decimal


def scontrino_of(source: Source) -> Scontrino:
    bill = source.bill
    excise = total_of(each.line for each in source.lines if each.line.group is Group.EXCISE)
    after_total = (
        Row("canone", _("Licence fee for private use of television"), bill.canone),
        Row("credit", _("Credit from earlier bills"), -bill.credit_used),
    )
    return Scontrino(
        rows=(
            *_quotas(source),
            *_other_rows(source),
            Row("taxes", _("Excise duties and VAT"), excise + bill.vat),
        ),
        total=bill.total,
        after_total=tuple(row for row in after_total if row.amount),
        amount_due=bill.amount_due,
    )


def ricalcolo_lines(source: Source) -> list[Line]:
    """What the ricalcoli row adds up. Their excise goes with the taxes, and their canone with the canone."""
    lines = (each.line for each in source.lines if each.is_ricalcolo)
    return [line for line in lines if line.group not in _IN_ROWS_OF_THEIR_OWN]


def _quotas(source: Source) -> Iterator[Row]:
    if not source.new_months:
        return
    months = kw_months = ZERO
    for inputs in source.new_months:
        share = round(Decimal(inputs.period.days) / month_of(inputs.period.start).days, 4)
        share = -share if source.is_credit_note else share
        months += share
        if isinstance(inputs.supply, ElectricitySupply):
            kw_months += share * inputs.supply.power_kw
    yield _quota(source, Quota.CONSUMPTION, source.bill.quantity, Unit(source.unit))
    yield _quota(source, Quota.FIXED, months, Unit.MONTH)
    if kw_months:
        yield _quota(source, Quota.POWER, kw_months, Unit.KW_MONTH)


def _quota(source: Source, quota: Quota, quantity: Decimal, unit: Unit) -> Row:
    def row(code: str, label: str, lines: list[Line], *parts: Row) -> Row:
        amount = total_of(lines)
        average = six_places(amount / quantity) if quantity else None
        return Row(code, label, amount, Measured.of(quantity, unit, average), parts)

    lines = [line for line in source.new_lines if line.quota is quota]
    sale = [line for line in lines if line.group is Group.SALE]
    network = [line for line in lines if line.group in _NETWORK_AND_SYSTEM]
    parts = [row("network", _("of which network and general system charges"), network)]
    if sale or quota is not Quota.POWER:
        parts.insert(0, row("sale", _("of which sale of energy"), sale))
    return row(quota.value, str(QUOTA_NAMES[quota]), sale + network, *parts)


def _other_rows(source: Source) -> Iterator[Row]:
    def of(group: Group) -> list[Line]:
        return [line for line in source.new_lines if line.group is group]

    if bonus := of(Group.BONUS):
        yield Row("bonus", group_name(Group.BONUS), total_of(bonus))
    if any(each.is_ricalcolo for each in source.lines):
        yield Row("ricalcoli", "Ricalcoli", total_of(ricalcolo_lines(source)))
    if other := of(Group.OTHER):
        yield Row("other", group_name(Group.OTHER), total_of(other), parts=tuple(map(_named, other)))
    yield from map(_named, of(Group.INSTALMENT))


def _named(line: Line) -> Row:
    return Row(line.code, line_name(line.code, line.label), line.amount)
