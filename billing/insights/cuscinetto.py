"""Rata Fissa as its customer follows it: the instalment, and the gap between it and the real cost."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.models import Bill, Instalment
from billing.queries import cuscinetto_of, rata_fissa_of
from billing.rata_fissa.statement import RataFissaStatement, instalment_for
from subscriptions.models import Contract


class Movement(NamedTuple):
    bill: Bill
    statement: RataFissaStatement


@dataclass(frozen=True, kw_only=True)
class Cuscinetto:
    balance: Decimal  # before VAT; above zero, more was used than paid for
    balance_quantity: Decimal
    instalment: Instalment
    coming: Instalment | None  # decided, or only announced if its reason is ESTIMATE
    movements: list[Movement]  # oldest first


def cuscinetto_for(contract: Contract, today: date) -> Cuscinetto | None:
    """None unless the contract has been billed on a Rata Fissa."""
    plans = list(contract.instalments.all())
    decided = [plan for plan in plans if plan.reason != Instalment.Reason.ESTIMATE]
    if not decided:
        return None
    current = instalment_for(decided, today)
    later = [plan for plan in plans if plan.first_month > current.first_month]
    bills = contract.bills.filter(credit_note=None, notes__has_key="rata_fissa").defer("parties")
    balance, balance_quantity = cuscinetto_of(contract.pk)
    return Cuscinetto(
        balance=balance,
        balance_quantity=balance_quantity,
        instalment=current,
        coming=instalment_for(later, later[0].first_month) if later else None,
        movements=[Movement(bill, found) for bill in bills.order_by("pk") if (found := rata_fissa_of(bill))],
    )
