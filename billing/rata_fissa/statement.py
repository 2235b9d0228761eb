"""A Rata Fissa bill has the month's real lines, excise included, and one more that brings them to the rata."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.inputs import MonthInputs
from billing.models import Instalment
from billing.rata_fissa.compute import first_instalment, has_begun, rata_origin
from billing.run.context import RunContext
from billing.run.load import Account
from billing.run.months import Revision
from billing.stored_lines import BilledLine
from billing.timetable import time_bar_date
from pricing.lines import Formula, Group, Input, Origin, single_line
from pricing.money import NO_EUROS, ZERO, cents, volume
from pricing.periods import Period, month_of
from pricing.rates import Status
from pricing.taxes import vat_for

_COVERED = {Group.SALE, Group.NETWORK, Group.SYSTEM, Group.EXCISE}


@dataclass(frozen=True, kw_only=True)
class RataFissaStatement:
    """What a bill says of the rata. Amounts are before VAT; above zero, more was used than paid for."""

    vat_rate: Decimal
    consumo_storico: Decimal
    instalments: Decimal  # for this bill's months
    real_cost: Decimal  # of this bill's months, and of any ricalcoli
    planned_quantity: Decimal
    real_quantity: Decimal
    settled: Decimal
    balance: Decimal  # after this bill
    balance_quantity: Decimal


class Flattened(NamedTuple):
    lines: tuple[BilledLine, ...] = ()
    statement: RataFissaStatement | None = None
    quantity_change: Decimal = ZERO
    new_instalments: tuple[Instalment, ...] = ()


_NOT_ON_RATA = Flattened()


def flatten(
    account: Account,
    revisions: list[Revision],
    lines: list[BilledLine],
    *,
    period: Period,
    closes: bool,
    context: RunContext,
) -> Flattened:
    def is_flat(inputs: MonthInputs | None) -> bool:
        return bool(inputs and context.versions[inputs.versions[-1].version_id].has_rata_fissa)

    if context.ricalcoli_apart or (account.is_closed and not account.cuscinetto):
        return _NOT_ON_RATA
    flat = [
        each
        for each in revisions
        # What the customer may decline to pay must not be collected through later instalments.
        if is_flat(each.inputs or each.earlier) and each.month >= time_bar_date(context.today)
    ]
    if not (flat or account.cuscinetto):
        return _NOT_ON_RATA

    plans = list(account.instalments)
    instalments, planned, real_quantity = NO_EUROS, ZERO, ZERO
    for revision in flat:
        origin = revision.inputs and rata_origin(
            account, context.versions, since=revision.inputs.period.last_day
        )
        if origin and not has_begun(plans, origin):
            plans.append(first_instalment(account, first_month=revision.month, context=context))
        real_quantity += _quantity(revision.inputs) - _quantity(revision.earlier)
        if revision.inputs and not revision.is_ricalcolo:
            plan = instalment_for(plans, revision.month)
            share = Decimal(revision.inputs.period.days) / month_of(revision.month).days
            instalments += cents(plan.amount * share)
            planned += volume(plan.consumo_storico / 12 * share)
    months = frozenset(each.month for each in flat)
    real_cost = sum(
        (line.amount for month, _, line in lines if month in months and line.group in _COVERED), NO_EUROS
    )

    balance = account.cuscinetto + real_cost - instalments
    balance_quantity = account.cuscinetto_quantity + real_quantity - planned
    next_terms = context.versions[account.version_on(period.end).version_id]
    goes_on = next_terms.has_rata_fissa and not (closes or account.is_closed)
    plan = instalment_for(plans, period.last_day)
    statement = RataFissaStatement(
        vat_rate=vat_for(account.supply, context.today, context.rates).on_the_rest,
        consumo_storico=plan.consumo_storico,
        instalments=instalments,
        real_cost=real_cost,
        planned_quantity=planned,
        real_quantity=real_quantity,
        settled=NO_EUROS if goes_on else balance,
        balance=balance if goes_on else NO_EUROS,
        balance_quantity=balance_quantity if goes_on else ZERO,
    )
    return Flattened(
        _lines(statement, period, Status.EXAMPLE if plan.rests_on_example else Status.PUBLISHED),
        statement,
        statement.balance_quantity - account.cuscinetto_quantity,
        tuple(plans[len(account.instalments) :]),
    )


def instalment_for(plans: list[Instalment], month: date) -> Instalment:
    return next((plan for plan in reversed(plans) if plan.first_month <= month), plans[0])


def _quantity(inputs: MonthInputs | None) -> Decimal:
    return inputs.consumption.total if inputs else ZERO


def _lines(statement: RataFissaStatement, period: Period, status: Status) -> tuple[BilledLine, ...]:
    rata = Input("rata", statement.instalments, Origin.OFFER, status)
    real = Input("costo reale", statement.real_cost, Origin.SUPPLY)
    cuscinetto = Input("cuscinetto", statement.settled, Origin.SUPPLY)
    sums = (
        (
            "rata_fissa",
            "Adeguamento alla Rata Fissa",
            rata.value - real.value,
            "{rata} − {costo reale}",
            (rata, real),
        ),
        ("cuscinetto", "Saldo del cuscinetto", cuscinetto.value, "{cuscinetto}", (cuscinetto,)),
    )
    return tuple(
        BilledLine(
            None,
            False,
            single_line(
                code=code,
                label=label,
                group=Group.INSTALMENT,
                period=period,
                amount=amount,
                vat_rate=statement.vat_rate,
                formula=Formula(text, inputs),
            ),
        )
        for code, label, amount, text, inputs in sums
        if amount
    )
