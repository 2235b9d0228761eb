"""Checking what was issued against its frozen inputs, its numbering and its ledger."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import lru_cache

from django.db.models import Count, Exists, F, Max, Min, OuterRef, Q, Subquery, Sum
from django.db.models.functions import Coalesce

from billing.frozen import content_id, thaw_rates
from billing.inputs import MonthInputs, Versions, versions_by_id
from billing.models import Bill, BilledMonth, BillLine, LedgerEntry, LineFormula, NumberSeries, RateSheet
from billing.queries import rata_fissa_of
from billing.stored_lines import BilledLine, read_lines
from foundation.bulk import in_chunks
from pricing.errors import PricingError
from pricing.lines import Group, Line, Totals, difference
from pricing.money import NO_EUROS
from pricing.month import price_month
from pricing.periods import add_months
from pricing.rates import Rates
from subscriptions.models import Contract

Kind = LedgerEntry.Kind
_CONTRACTS_AT_A_TIME = 100


def problems() -> Iterator[str]:
    yield from _shared_rows()
    yield from _numbering()
    yield from _ledgers()
    versions = versions_by_id()
    rates_on = lru_cache(maxsize=1024)(lambda sheet_id: thaw_rates(RateSheet.objects.get(id=sheet_id)))
    billed = Contract.objects.filter(Exists(Bill.objects.filter(contract=OuterRef("pk"))))
    for contract_ids in in_chunks(billed.order_by("pk").values_list("pk", flat=True), _CONTRACTS_AT_A_TIME):
        bills = Bill.objects.filter(contract__in=contract_ids).defer("parties").in_bulk()
        lines = defaultdict(list, read_lines(BillLine.objects.filter(bill__in=bills)))
        months = defaultdict(list)
        for row in BilledMonth.objects.filter(Q(bill__in=bills) | Q(bill=None, contract__in=contract_ids)):
            months[row.contract_id].append(row)
        for bill in bills.values():
            own_months = [row for row in months[bill.contract_id] if row.bill_id == bill.pk]
            yield from (f"{bill}: {problem}" for problem in _bill(bill, lines, own_months, versions))
        credit_notes = {bill.cancels_id: bill.pk for bill in bills.values() if bill.cancels_id}
        for rows in months.values():
            yield from _months(rows, bills, credit_notes, lines, versions, rates_on)


def _bill(
    bill: Bill, lines: dict[int, list[BilledLine]], months: list[BilledMonth], versions: Versions
) -> Iterator[str]:
    own = lines[bill.pk]
    totals = Totals.of(each.line for each in own)
    expected: dict[str, object] = {
        "before_vat": totals.before_vat,
        "vat": totals.vat,
        "total": totals.total,
        "canone": totals.by_group[Group.CANONE],
        "amount_due": totals.total + totals.by_group[Group.CANONE] - bill.credit_used,
        "cuscinetto_change": -totals.by_group[Group.INSTALMENT],
    }
    if bill.cancels_id:
        if difference([], [each.line for each in own + lines[bill.cancels_id]]):
            yield "its lines do not reverse those of the bill that it cancels"
    else:
        expected["quantity"] = sum(row.quantity for row in months if row.reason == BilledMonth.Reason.FIRST)
        expected["due_date"] = bill.issue_date + timedelta(days=versions[bill.version_id].payment_days)
        if {each.month for each in own} - {None, *(row.month for row in months)}:
            yield "it has lines for a month that it did not price"
    rata = rata_fissa_of(bill)
    if rata and rata.instalments + rata.settled != rata.real_cost + totals.by_group[Group.INSTALMENT]:
        yield "its lines do not come to its Rata Fissa"
    for name, value in expected.items():
        if getattr(bill, name) != value:
            yield f"{name} is {getattr(bill, name)}, but should be {value}"
    if (
        not bill.number.endswith(f"-{bill.issue_date.year}-{bill.sequence:07d}")
        or bill.year != bill.issue_date.year
    ):
        yield "its number does not match its sequence and date"
    if any(not each.line.formula.text for each in own):
        yield "a line's formula is missing"


def _months(
    rows: list[BilledMonth],
    bills: dict[int, Bill],
    credit_notes: dict[int, int],
    lines: dict[int, list[BilledLine]],
    versions: Versions,
    rates_on: Callable[[int], Rates],
) -> Iterator[str]:
    """After each revision, the lines that then stood must be just what its frozen inputs come to."""
    so_far: dict[date, list[int]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row.month, row.revision)):
        name = bills[row.bill_id] if row.bill_id else f"contract {row.contract_id}"
        if row.bill_id:
            so_far[row.month].append(row.bill_id)
        # A contract's documents are written under its lock, so their ids are in order of time.
        as_of = row.bill_id or row.follows_id or math.inf
        standing = [bill_id for bill_id in so_far[row.month] if credit_notes.get(bill_id, as_of) >= as_of]
        billed = [each.line for bill_id in standing for each in lines[bill_id] if each.month == row.month]
        try:
            owed = _reprice(row, versions, rates_on)
        except (PricingError, KeyError, TypeError, ValueError, ArithmeticError) as error:
            yield f"{name}: {row.month:%Y-%m} cannot be priced from its frozen inputs: {error!r}"
            owed = billed
        if wrong := difference(owed, billed):
            codes, amount = (
                ", ".join(sorted({line.code for line in wrong})),
                sum(line.amount for line in wrong),
            )
            yield f"{name}: {row.month:%Y-%m} prices {amount:+} EUR differently from its lines ({codes})"
    for month in sorted(so_far)[:-1]:
        if add_months(month, 1) not in so_far:
            yield f"contract {rows[0].contract_id}: {add_months(month, 1):%Y-%m} was skipped"


def _reprice(row: BilledMonth, versions: Versions, rates_on: Callable[[int], Rates]) -> list[Line]:
    if row.inputs is None or row.rate_sheet_id is None:
        return []
    return price_month(
        MonthInputs.from_record(row.inputs).supply_month(versions), rates_on(row.rate_sheet_id)
    ).lines


def _shared_rows() -> Iterator[str]:
    for sheet in RateSheet.objects.iterator():
        if content_id(sheet.lookups, sheet.answers) != sheet.id:
            yield f"rate sheet {sheet.id} was changed after it was stored"
    for formula in LineFormula.objects.iterator():
        if content_id(formula.text, formula.inputs) != formula.id:
            yield f"formula {formula.id} was changed after it was stored"


def _numbering() -> Iterator[str]:
    last = NumberSeries.objects.filter(supplier=OuterRef("supplier"), year=OuterRef("year"))
    for name, year, count, lowest, highest, taken in Bill.objects.values_list(
        "supplier__name", "year"
    ).annotate(
        Count("pk"), Min("sequence"), Max("sequence"), taken=Max(Subquery(last.values("last_sequence")))
    ):
        if (lowest, highest, taken) != (1, count, count):
            yield f"{name} {year}: {count} bills are numbered {lowest} to {highest}, and {taken} numbers were taken"
    used = Bill.objects.filter(supplier=OuterRef("supplier"), year=OuterRef("year"))
    for series in NumberSeries.objects.filter(~Exists(used)):
        yield f"{series.supplier} {series.year}: {series.last_sequence} numbers were taken, but there is no bill"


def _ledgers() -> Iterator[str]:
    def posted(kind: str, bill_field: str) -> Coalesce:
        entries = LedgerEntry.objects.filter(bill=OuterRef(bill_field), kind=kind).values("bill")
        return Coalesce(Subquery(entries.annotate(sum=Sum("amount")).values("sum")), NO_EUROS)

    for bills in (
        Bill.objects.filter(cancels=None).annotate(posted=posted(Kind.BILL, "pk")),
        Bill.objects.exclude(cancels=None).annotate(posted=posted(Kind.CREDIT_NOTE, "cancels")),
    ):
        for bill in bills.exclude(posted=F("total") + F("canone")):
            yield f"{bill}: the ledger has {bill.posted}, but the bill charges {bill.total + bill.canone}"

    by_contract = LedgerEntry.objects.values_list("contract")
    for contract_id, net in by_contract.filter(kind=Kind.OFFSET).annotate(net=Sum("amount")).exclude(net=0):
        yield f"contract {contract_id}: its credit offsets add up to {net}, not to zero"
    for entry in LedgerEntry.objects.exclude(bill=None).exclude(bill__contract=F("contract")):
        yield f"ledger entry {entry.pk} is on another contract than its bill"
