"""What is owed on a bill, and how and when it will be collected.

The export, the card charges, the reminders and the pages all ask here, so they cannot disagree.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.fields.json import KeyTextTransform, KeyTransform
from django.utils import timezone

from accounts.models import Mandate, SavedCard
from billing.models import Bill, LedgerEntry, OpenBill
from billing.payments.cards.gateway import SMALLEST_CHARGE
from billing.payments.models import CardPayment, Debit, InstalmentPlan
from billing.payments.models.arrears import Payable
from foundation.prepared import prepared
from offers.models import PaymentMethod
from pricing.calendars import TARGET
from pricing.money import NO_EUROS


class Collection(NamedTuple):
    """Money that will be taken without the customer doing anything."""

    method: str
    day: date
    amount: Decimal


@dataclass(slots=True, eq=False)
class Debt:
    bill_id: int
    number: str
    contract_id: int
    issue_date: date
    due_date: date
    owed: Decimal
    canone: Decimal
    billed_time_barred: Decimal
    written_off: Decimal | None
    method: str
    mandate_id: int | None
    mandate_status: str | None
    mandate_reference: str | None
    mandate_signed_at: datetime | None
    reference_on_bill: str | None
    card_id: int | None
    # Set if the bill was cancelled, and is owed only because its payment or its credit was taken back.
    credit_note_id: int | None
    # A debit for a cancelled bill of the contract is with the bank, and will pay this one.
    follows_cancelled_debit: bool
    plan: InstalmentPlan | None = None
    debits: list[Debit] = field(default_factory=list)
    card_payments: list[CardPayment] = field(default_factory=list)

    @property
    def time_barred(self) -> Decimal:
        """Payments go to it last, and a write-off first."""
        return max(min(self.owed, self.billed_time_barred + (self.written_off or 0)), NO_EUROS)

    @property
    def canone_owed(self) -> Decimal:
        """A part payment goes to energy before the canone."""
        return min(self.owed - self.time_barred, max(self.canone, NO_EUROS))

    @property
    def is_in_plan(self) -> bool:
        return self.plan is not None and self.plan.status == InstalmentPlan.Status.GRANTED

    @property
    def awaits_plan(self) -> bool:
        return self.plan is not None and self.plan.status == InstalmentPlan.Status.REQUESTED

    @property
    def sent_debit(self) -> Debit | None:
        return next((each for each in self.debits if each.status == Debit.Status.SENT), None)

    @property
    def pending_card_payment(self) -> CardPayment | None:
        return next((each for each in self.card_payments if each.status == CardPayment.Status.PENDING), None)

    def payable(self, today: date) -> Payable:
        """What to pay next, and by when: all of it or, in a plan, the next instalment and any overdue."""
        return self._next_part(self.owed, today)

    def collection(self, today: date) -> Collection | None:
        """The debit that is with the bank, or else the next debit or charge."""
        if debit := self.sent_debit:
            return Collection(PaymentMethod.DIRECT_DEBIT, debit.collection_date, debit.amount)
        return self.next_collection(today)

    def next_collection(self, today: date) -> Collection | None:
        """None if the customer has to act, or if an attempt is under way."""
        collectable = self.owed - self.time_barred
        if collectable <= 0 or self.awaits_plan or self.sent_debit or self.pending_card_payment:
            return None
        if self.credit_note_id or self.follows_cancelled_debit:
            return None
        due_date, amount = self._next_part(collectable, today)
        if self.method == PaymentMethod.DIRECT_DEBIT and (earliest := self._debit_allowed_from()):
            presentable = TARGET.add(TARGET.on_or_after(today), settings.SDD_LEAD_DAYS)
            return Collection(self.method, TARGET.on_or_after(max(due_date, earliest, presentable)), amount)
        is_chargeable = self.method == PaymentMethod.CARD and amount >= SMALLEST_CHARGE
        if is_chargeable and (earliest := self._charge_allowed_from()):
            return Collection(self.method, max(due_date, earliest, today), amount)
        return None

    def _next_part(self, amount: Decimal, today: date) -> Payable:
        if not (self.plan and self.is_in_plan):
            return Payable(self.due_date, amount)
        first, *later = self.plan.unpaid(amount)
        return Payable(
            first.due_date, first.amount + sum(each.amount for each in later if each.due_date <= today)
        )

    def _debit_allowed_from(self) -> date | None:
        if self.mandate_status != Mandate.Status.ACTIVE or self.mandate_signed_at is None:
            return None
        # The notice is the bill, if it names this mandate, or else the mail that confirmed the mandate.
        notified = self.issue_date
        if self.reference_on_bill != self.mandate_reference:
            notified = timezone.localdate(self.mandate_signed_at)
            if notified < self.issue_date:
                return None
        allowed = notified + timedelta(days=settings.SDD_NOTICE_DAYS)
        failures = [each for each in self.debits if each.failed_date and each.mandate_id == self.mandate_id]
        if self.plan and self.is_in_plan:
            # Instalments are a fresh start, also after refusing a debit for the whole that had already left.
            first_date, whole = self.plan.first_due_date, self.plan.amount
            failures = [
                each for each in failures if each.collection_date >= first_date and each.amount < whole
            ]
        return _after_retries(allowed, failures)

    def _charge_allowed_from(self) -> date | None:
        if self.card_id is None or settings.CARD_GATEWAY == "none":
            return None
        failures = [
            each
            for each in self.card_payments
            if each.taken_back or (each.has_failed and each.card_id == self.card_id)
        ]
        return _after_retries(self.issue_date, failures)


def _after_retries(day: date, failures: Iterable[Debit | CardPayment]) -> date | None:
    """None once a failure is final."""
    for failure in failures:
        if failure.retry_date is None:
            return None
        day = max(day, failure.retry_date)
    return day


def debts(which: Q | None = None) -> list[Debt]:
    """The open bills that match a condition on `OpenBill`, oldest first, in at most four queries."""
    return _with_attempts(_open_bills(which or Q()))


def debts_on(bill_ids: list[int]) -> list[Debt]:
    """Those of a few bills that are open."""
    return _with_attempts(_open_bills_among(bill_ids)) if bill_ids else []


def debt_on(bill: Bill | int) -> Debt | None:
    return next(iter(debts_on([bill if isinstance(bill, int) else bill.pk])), None)


def _open_bills(which: Q) -> QuerySet[OpenBill, tuple[Any, ...]]:
    open_bills = OpenBill.objects.filter(which, owed__gt=0)
    write_offs = LedgerEntry.objects.filter(
        bill=OuterRef("bill"), bill__time_barred__gt=0, kind=LedgerEntry.Kind.WRITE_OFF
    )
    cancelled_debits = Debit.objects.filter(
        status=Debit.Status.SENT, bill__contract=OuterRef("bill__contract"), bill__credit_note__isnull=False
    )
    return open_bills.order_by("bill").values_list(
        *("bill", "bill__number", "bill__contract", "bill__issue_date", "bill__due_date"),
        *("owed", "bill__canone", "bill__time_barred"),
        Subquery(write_offs.values("bill").annotate(sum=Sum("amount")).values("sum")),
        *("bill__contract__payment_method", "bill__contract__mandate", "bill__contract__mandate__status"),
        *("bill__contract__mandate__reference", "bill__contract__mandate__signed_at"),
        KeyTextTransform("reference", KeyTransform("mandate", "bill__parties")),
        Subquery(SavedCard.objects.filter(customer=OuterRef("bill__customer"), removed_at=None).values("pk")),
        "bill__credit_note",
        Exists(cancelled_debits),
    )


@prepared
def _open_bills_among(bill_ids: list[int]) -> QuerySet[OpenBill, tuple[Any, ...]]:
    return _open_bills(Q(bill__among=bill_ids))


def _with_attempts(rows: Iterable[tuple[Any, ...]]) -> list[Debt]:
    by_bill = {row[0]: Debt(*row) for row in rows}
    if ids := list(by_bill):
        for plan in _plans(ids):
            by_bill[plan.bill_id].plan = plan
        for debit in _debits(ids):
            by_bill[debit.bill_id].debits.append(debit)
        for payment in _card_payments(ids):
            by_bill[payment.bill_id].card_payments.append(payment)
    return list(by_bill.values())


@prepared
def _plans(bill_ids: list[int]) -> QuerySet[InstalmentPlan]:
    return InstalmentPlan.objects.filter(bill__among=bill_ids)


@prepared
def _debits(bill_ids: list[int]) -> QuerySet[Debit]:
    return Debit.objects.filter(bill__among=bill_ids).order_by("pk")


@prepared
def _card_payments(bill_ids: list[int]) -> QuerySet[CardPayment]:
    return CardPayment.objects.filter(bill__among=bill_ids).order_by("pk")
