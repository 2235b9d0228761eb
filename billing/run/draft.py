"""A bill in memory, before it has a number."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from billing.models import Bill, Instalment
from billing.rata_fissa.statement import RataFissaStatement, flatten
from billing.run.context import RunContext
from billing.run.load import Account
from billing.run.months import Revision, is_ending
from billing.stored_lines import BilledLine
from billing.timetable import time_bar_date
from pricing.lines import Formula, Group, Input, Origin, Totals, difference, single_line
from pricing.money import NO_EUROS, ZERO, cents
from pricing.periods import DAY, Period, month_of
from pricing.records import to_record
from pricing.taxes import vat_for


@dataclass(slots=True, kw_only=True, eq=False)
class Draft:
    """The fields are `Bill`'s, and what is written with it."""

    kind: Bill.Kind
    contract_id: int
    customer_id: int
    supplier_id: int
    version_id: int
    period: Period
    due_date: date
    payment_method: str
    lines: list[BilledLine]
    totals: Totals
    quantity: Decimal
    estimated_quantity: Decimal
    credit_used: Decimal = NO_EUROS
    time_barred: Decimal = NO_EUROS
    rests_on_example: bool = False
    cuscinetto_quantity_change: Decimal = ZERO
    notes: dict[str, Any] = field(default_factory=dict)
    cancels_id: int | None = None

    revisions: Sequence[Revision] = ()
    adjustment_ids: Sequence[int] = ()
    new_instalments: Sequence[Instalment] = ()

    @property
    def charged(self) -> Decimal:
        return self.totals.total + self.totals.by_group[Group.CANONE]


def draft_bill(
    account: Account, revisions: list[Revision], billed: Sequence[BilledLine], context: RunContext
) -> Draft | None:
    """None if there is nothing to tell the customer. `billed` holds the lines so far of the revised months."""
    contract = account.contract
    first_billed = [each.inputs for each in revisions if each.inputs and not each.is_ricalcolo]
    closes = is_ending(account, context) and account.supplied.days > 0 and not account.is_closed
    closes &= not context.ricalcoli_apart
    lines = [*_month_lines(revisions, billed), *_adjustment_lines(account, context)]
    if not (lines or first_billed or closes):
        return None

    if first_billed or closes:
        kind = Bill.Kind.CLOSING if closes else Bill.Kind.PERIODIC
        end = account.supplied.end if closes else first_billed[-1].period.end
        period = Period(first_billed[0].period.start if first_billed else end - DAY, end)
    else:
        kind = Bill.Kind.RICALCOLO
        period = Period(
            min(each.line.period.start for each in lines), max(each.line.period.end for each in lines)
        )
    version = context.versions[account.version_on(period.last_day).version_id]

    flat = flatten(account, revisions, lines, period=period, closes=closes, context=context)
    lines += flat.lines
    draft = Draft(
        kind=kind,
        contract_id=contract.id,
        customer_id=contract.customer_id,
        supplier_id=contract.supplier_id,
        version_id=version.pk,
        period=period,
        due_date=context.today + timedelta(days=version.payment_days),
        payment_method=contract.payment_method,
        lines=lines,
        totals=Totals.of(each.line for each in lines),
        quantity=sum((inputs.consumption.total for inputs in first_billed), ZERO),
        estimated_quantity=sum((inputs.estimated for inputs in first_billed), ZERO),
        cuscinetto_quantity_change=flat.quantity_change,
        notes=_notes(account, period, flat.statement),
        revisions=revisions,
        adjustment_ids=[each.pk for each in account.adjustments],
        new_instalments=flat.new_instalments,
    )
    owed = max(draft.charged, NO_EUROS)
    # Credit is never set against an amount that the customer may decline to pay.
    draft.time_barred = min(_time_barred(lines, context.today), owed)
    draft.credit_used = min(account.credit, owed - draft.time_barred)
    return draft


def _notes(account: Account, period: Period, rata: RataFissaStatement | None) -> dict[str, Any]:
    notes: dict[str, Any] = {"rata_fissa": to_record(rata)} if rata else {}
    if any(each.period.overlap(period) for each in account.bonuses):
        # The gas bonus changes its amount each quarter, so one entitlement can take several rows.
        end = period.start
        for bonus in account.bonuses:
            if bonus.first_date < period.end or bonus.first_date == end:
                end = bonus.period.end
        if end < date.max:
            notes["bonus_last_date"] = (end - DAY).isoformat()
    return notes


def _month_lines(revisions: list[Revision], billed: Sequence[BilledLine]) -> Iterator[BilledLine]:
    for revision in revisions:
        month, lines = revision.month, revision.lines
        if is_ricalcolo := revision.is_ricalcolo:
            lines = difference(lines, [each.line for each in billed if each.month == month])
        for line in lines:
            yield BilledLine(month, is_ricalcolo, line)


def _adjustment_lines(account: Account, context: RunContext) -> Iterator[BilledLine]:
    for adjustment in account.adjustments:
        vat = vat_for(account.supply, context.today, context.rates)
        line = single_line(
            code="adjustment",
            label=adjustment.reason,
            group=Group.OTHER,
            period=Period.through(context.today, context.today),
            amount=adjustment.amount,
            vat_rate=vat.on_the_rest if adjustment.bears_vat else None,
            formula=Formula.of(Input("importo", adjustment.amount, Origin.SUPPLY)),
        )
        yield BilledLine(None, False, line)


def _time_barred(lines: list[BilledLine], issue_date: date) -> Decimal:
    """With VAT, and by days for the month that the two-year limit falls in."""
    too_old = Period(date.min, time_bar_date(issue_date))
    last_month = month_of(too_old.last_day).start
    amount = NO_EUROS
    for month, _, line in lines:
        if (
            month
            and month <= last_month
            and line.group is not Group.CANONE
            and (days := line.period.overlap(too_old))
        ):
            amount += line.amount * (1 + (line.vat_rate or 0)) * days.days / line.period.days
    return max(cents(amount), NO_EUROS)
