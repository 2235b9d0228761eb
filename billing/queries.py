from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import DecimalField, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from accounts.models import User
from billing.inputs import MonthInputs
from billing.models import Bill, BilledMonth, LedgerEntry
from billing.rata_fissa.statement import RataFissaStatement
from billing.stored_lines import BilledLine, read_lines_of
from foundation.prepared import prepared
from pricing.money import NO_EUROS
from pricing.periods import add_months
from pricing.records import from_record


class MonthOnBill(NamedTuple):
    month: date
    reason: BilledMonth.Reason
    inputs: MonthInputs | None  # none if the month turned out not to be supplied
    earlier: MonthInputs | None  # what a ricalcolo replaces
    rate_sheet_id: int | None


def bills_of(user: User | int) -> QuerySet[Bill]:
    return Bill.objects.filter(customer__user=user).order_by("-issue_date", "-pk")


def for_listing(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    """Only what a row in a list shows: the frozen parties alone are larger than all the rest."""
    return bills.select_related("contract__point").only(
        *("public_id", "kind", "number", "issue_date", "due_date", "start_date", "end_date"),
        *("quantity", "estimated_quantity", "amount_due", "rests_on_example"),
        *("contract__public_id", "contract__point__commodity", "contract__point__street"),
    )


def with_owed(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    """Adds `owed`, what is still to be paid on each."""
    entries = LedgerEntry.objects.filter(bill=OuterRef("pk")).values("bill").annotate(sum=Sum("amount"))
    return bills.annotate(
        owed=Coalesce(Subquery(entries.values("sum")), NO_EUROS, output_field=DecimalField())
    )


def lines_of(bill: Bill) -> list[BilledLine]:
    return read_lines_of(bill.pk)


def months_of(bill: Bill) -> list[MonthOnBill]:
    """The months that a bill priced. For a credit note, those of the bill that it cancels."""
    bill_id = bill.cancels_id or bill.pk
    standing: dict[date, MonthInputs | None] = {}
    months = {}
    for row in _revisions_of_its_months(bill.contract_id, bill_id):
        inputs = row.inputs and MonthInputs.from_record(row.inputs)
        if row.bill_id == bill_id:
            reason = BilledMonth.Reason(row.reason)
            months[row.month] = MonthOnBill(
                row.month, reason, inputs, standing.get(row.month), row.rate_sheet_id
            )
        standing[row.month] = inputs
    return list(months.values())


def history_on(bill: Bill) -> list[BilledMonth]:
    """The twelve months up to the bill's last, as they stood when it was issued."""
    last = bill.period.last_day.replace(day=1)
    rows = _billed_between(bill.contract_id, bill.pk, add_months(last, -11), last)
    return [row for row in {row.month: row for row in rows}.values() if row.inputs]


def rata_fissa_of(bill: Bill) -> RataFissaStatement | None:
    record = bill.notes.get("rata_fissa")
    return from_record(RataFissaStatement, record) if record else None


def cuscinetto_of(contract_id: int) -> tuple[Decimal, Decimal]:
    """Euros before VAT, and kWh. Above zero, more was used than paid for."""
    sums = Bill.objects.filter(contract=contract_id).aggregate(
        euros=Sum("cuscinetto_change", default=NO_EUROS),
        kwh=Sum("cuscinetto_quantity_change", default=NO_EUROS),
    )
    return sums["euros"], sums["kwh"]


@prepared
def _revisions_of_its_months(contract_id: int, bill_id: int) -> QuerySet[BilledMonth]:
    own = BilledMonth.objects.filter(bill=bill_id)
    return _known_to(contract_id, bill_id).filter(month__in=own.values("month"))


@prepared
def _billed_between(contract_id: int, bill_id: int, first: date, last: date) -> QuerySet[BilledMonth]:
    return _known_to(contract_id, bill_id).exclude(bill=None).filter(month__gte=first, month__lte=last)


def _known_to(contract_id: int, bill_id: int) -> QuerySet[BilledMonth]:
    """Revisions as of a bill. A contract's documents are written under its lock, so their ids are in order."""
    return (
        BilledMonth.objects.filter(Q(bill__lte=bill_id) | Q(bill=None), contract=contract_id)
        .exclude(bill__credit_note__lte=bill_id)
        .exclude(follows__credit_note__lte=bill_id)
        .order_by("month", "revision")
    )
