"""Readings, consumption by band, the twelve-month history, and what each ricalcolo changed."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.utils.translation import pgettext_lazy

from billing.documents.content.charges import total_of, trimmed
from billing.documents.content.scontrino import ricalcolo_lines
from billing.documents.content.source import Source
from billing.inputs import MonthInputs
from billing.models import Bill, BilledMonth, BillLine
from billing.queries import MonthOnBill
from foundation.formatting import month_name, short_month
from metering.models import ReadingKind
from pricing.lines import Group
from pricing.money import NO_EUROS, ONE, ZERO
from pricing.periods import Period, add_months, month_of

_READING_KINDS = {
    ReadingKind.ACTUAL: pgettext_lazy("reading on a bill", "actual"),
    ReadingKind.SELF: pgettext_lazy("reading on a bill", "self-reading"),
    ReadingKind.ESTIMATED: pgettext_lazy("reading on a bill", "estimated"),
}


@dataclass(frozen=True)
class MeterReading:
    read_date: date
    kind: str
    total: Decimal
    bands: tuple[Decimal, ...]  # F1, F2 and F3, or none


@dataclass(frozen=True, kw_only=True)
class MonthUse:
    period: Period
    bands: tuple[Decimal, ...]
    actual: Decimal
    estimated: Decimal
    total: Decimal


@dataclass(frozen=True, kw_only=True)
class HistoryMonth:
    month: date
    label: str
    quantity: Decimal | None  # none for a month that was not billed
    rounded: Decimal | None  # to fit above its bar
    is_estimated: bool
    share: float  # of the highest month


@dataclass(frozen=True, kw_only=True)
class History:
    months: tuple[HistoryMonth, ...]
    months_billed: int
    quantity: Decimal
    spend: Decimal  # on the bills of the twelve months up to this one, the canone apart


@dataclass(frozen=True, kw_only=True)
class Ricalcolo:
    """Amounts are before excise and VAT, as in the scontrino."""

    month: date
    label: str
    reason: str
    quantity_before: Decimal
    quantity_now: Decimal
    reading_before: MeterReading | None
    reading_now: MeterReading | None
    amount_before: Decimal
    amount_now: Decimal
    difference: Decimal


def readings_of(source: Source) -> tuple[MeterReading, ...]:
    """Neighbouring months share the reading between them, which is shown once."""
    readings = (_reading(record) for inputs in source.new_months for record in inputs.readings)
    return tuple(dict.fromkeys(readings))


def use_of(source: Source) -> tuple[MonthUse, ...]:
    return tuple(
        MonthUse(
            period=inputs.period,
            bands=tuple(map(trimmed, inputs.consumption.bands or ())),
            actual=trimmed(inputs.consumption.total - inputs.estimated),
            estimated=trimmed(inputs.estimated),
            total=trimmed(inputs.consumption.total),
        )
        for inputs in source.new_months
    )


def history_of(source: Source) -> History:
    bill = source.bill
    billed = {row.month: row for row in source.history}
    highest = max((row.quantity for row in source.history), default=ZERO)
    last = month_of(bill.period.last_day).start

    def entry(month: date) -> HistoryMonth:
        row = billed.get(month)
        return HistoryMonth(
            month=month,
            label=short_month(month),
            quantity=trimmed(row.quantity) if row else None,
            rounded=row.quantity.quantize(ONE, ROUND_HALF_UP) if row else None,
            is_estimated=bool(row and row.estimated_quantity),
            share=round(float(row.quantity / highest), 3) if row and highest else 0.0,
        )

    bills = Bill.objects.filter(
        contract=bill.contract_id, pk__lte=bill.pk, end_date__gt=add_months(last, -11)
    )
    return History(
        months=tuple(entry(add_months(last, back)) for back in range(-11, 1)),
        months_billed=len(billed),
        quantity=trimmed(sum((row.quantity for row in source.history), ZERO)),
        spend=sum(bills.values_list("total", flat=True), NO_EUROS),
    )


def ricalcoli_of(source: Source) -> tuple[Ricalcolo, ...]:
    revised = [each for each in source.months if each.earlier]
    if not revised or source.is_credit_note:
        return ()
    before = _billed_before(source.bill, [each.month for each in revised])
    lines = ricalcolo_lines(source)
    return tuple(
        _ricalcolo(each, before[each.month], total_of(one for one in lines if one.period.month == each.month))
        for each in revised
    )


def _ricalcolo(month: MonthOnBill, before: Decimal, difference: Decimal) -> Ricalcolo:
    def quantity(inputs: MonthInputs | None) -> Decimal:
        return trimmed(inputs.consumption.total if inputs else ZERO)

    def last_reading(inputs: MonthInputs | None) -> MeterReading | None:
        readings = [_reading(each) for each in inputs.readings] if inputs else []
        was_read = month.reason in (BilledMonth.Reason.READING, BilledMonth.Reason.CORRECTION)
        return readings[-1] if readings and was_read else None

    return Ricalcolo(
        month=month.month,
        label=month_name(month.month),
        reason=str(month.reason.label),
        quantity_before=quantity(month.earlier),
        quantity_now=quantity(month.inputs),
        reading_before=last_reading(month.earlier),
        reading_now=last_reading(month.inputs),
        amount_before=before,
        amount_now=before + difference,
        difference=difference,
    )


def _billed_before(bill: Bill, months: list[date]) -> dict[date, Decimal]:
    """A cancelled bill and its credit note add up to nothing, so both are counted."""
    lines = BillLine.objects.filter(bill__contract=bill.contract_id, bill__lt=bill.pk, month__in=months)
    amounts = dict.fromkeys(months, NO_EUROS)
    for month, amount in lines.exclude(group__in=(Group.EXCISE, Group.CANONE)).values_list("month", "amount"):
        assert month
        amounts[month] += amount
    return amounts


def _reading(record: dict[str, Any]) -> MeterReading:
    return MeterReading(
        date.fromisoformat(record["date"]),
        str(_READING_KINDS[record["kind"]]),
        trimmed(Decimal(record["total"])),
        tuple(trimmed(Decimal(each)) for each in record["bands"] or ()),
    )
