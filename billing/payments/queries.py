"""What the portal and the API show about money. No function's queries grow with the number of bills."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.db import models
from django.db.models import F, QuerySet, Sum, Window
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from accounts.models import SavedCard, User
from billing.models import Bill, LedgerEntry
from billing.payments.debts import Collection, Debt, debts_on
from billing.payments.reasons import Then, card_reason, debit_reason
from billing.queries import bills_of, for_listing
from foundation.prepared import prepared
from offers.models import PaymentMethod
from pricing.money import NO_EUROS
from subscriptions.models import Contract
from subscriptions.queries import version_on


class BillStatus(models.TextChoices):
    PAID = "paid", pgettext_lazy("bill status", "Paid")
    NOTHING_TO_PAY = "nothing_to_pay", pgettext_lazy("bill status", "Nothing to pay")
    CANCELLED = "cancelled", pgettext_lazy("bill status", "Cancelled")
    WRITTEN_OFF = "written_off", pgettext_lazy("bill status", "Written off")
    TO_PAY = "to_pay", pgettext_lazy("bill status", "To pay")
    DEBIT_SCHEDULED = "debit_scheduled", pgettext_lazy("bill status", "Debit scheduled")
    CARD_SCHEDULED = "card_scheduled", pgettext_lazy("bill status", "Card charge scheduled")
    IN_PROGRESS = "in_progress", pgettext_lazy("bill status", "Payment in progress")
    RETURNED = "returned", pgettext_lazy("bill status", "Payment failed")
    OVERDUE = "overdue", pgettext_lazy("bill status", "Overdue")
    PLAN_REQUESTED = "plan_requested", pgettext_lazy("bill status", "Instalments requested")
    IN_PLAN = "in_plan", pgettext_lazy("bill status", "In instalments")


_TONES = {
    BillStatus.PAID: "success",
    BillStatus.NOTHING_TO_PAY: "success",
    BillStatus.TO_PAY: "warning",
    BillStatus.RETURNED: "danger",
    BillStatus.OVERDUE: "danger",
}


@dataclass(frozen=True, slots=True)
class Standing:
    """Where a bill stands. `payable` is less than `owed` only in a plan."""

    bill: Bill
    status: BillStatus
    owed: Decimal = NO_EUROS
    payable: Decimal = NO_EUROS
    due_date: date | None = None
    is_overdue: bool = False
    collection: Collection | None = None
    failure: str = ""  # why the last attempt failed, in plain words

    @property
    def tone(self) -> str:
        """For `badge--<tone>`."""
        return _TONES.get(self.status, "info")

    @property
    def needs_action(self) -> bool:
        """Nothing will collect it unless the customer does."""
        waiting = (BillStatus.IN_PROGRESS, BillStatus.PLAN_REQUESTED)
        return self.owed > 0 and self.collection is None and self.status not in waiting


class Position(NamedTuple):
    """A user's contracts taken together."""

    owed: Decimal
    overdue: Decimal
    credit: Decimal
    open_bills: list[Standing]  # by due date
    next_collection: Standing | None  # the bill whose `collection` comes first

    @property
    def next_collected(self) -> Decimal:
        """All that will be taken on the day of the next debit or card charge."""
        coming = [each.collection for each in self.open_bills if each.collection]
        first_day = min((each.day for each in coming), default=None)
        return sum((each.amount for each in coming if each.day == first_day), NO_EUROS)


class StatementRow(NamedTuple):
    entry_date: date
    description: str
    bill: Bill | None
    amount: Decimal
    balance: Decimal


def standings(bills: Iterable[Bill], today: date) -> dict[int, Standing]:
    """By the bill's primary key."""
    by_pk = {bill.pk: bill for bill in bills}
    open_debts = {debt.bill_id: debt for debt in debts_on(list(by_pk))}
    closed = list(by_pk.keys() - open_debts.keys())
    closed_by = dict(_closings(closed)) if closed else {}
    return {
        pk: standing_of(bill, open_debts[pk], today)
        if pk in open_debts
        else Standing(bill, _closed_status(bill, closed_by.get(pk)))
        for pk, bill in by_pk.items()
    }


def position_of(user: User, today: date) -> Position:
    unpaid = [each for each in standings(_open_bills(user.pk), today).values() if each.owed]
    collected = {(each.collection.day, each.bill.pk): each for each in unpaid if each.collection}
    return Position(
        owed=sum((each.owed for each in unpaid), NO_EUROS),
        overdue=sum((each.payable for each in unpaid if each.is_overdue), NO_EUROS),
        credit=NO_EUROS - sum(_sums_on_no_bill(user.pk)),
        open_bills=sorted(unpaid, key=lambda each: (each.due_date, each.bill.pk)),
        next_collection=collected[min(collected)] if collected else None,
    )


def standing_of(bill: Bill, debt: Debt, today: date) -> Standing:
    due_date, payable = debt.payable(today)
    collection, failure = debt.collection(today), _failure(debt)
    in_progress = (
        debt.pending_card_payment
        or debt.follows_cancelled_debit
        or (debt.sent_debit and debt.sent_debit.collection_date <= today)
    )
    is_overdue = due_date < today and not (in_progress or debt.awaits_plan or (collection and not failure))
    if in_progress:
        status = BillStatus.IN_PROGRESS
    elif debt.awaits_plan:
        status = BillStatus.PLAN_REQUESTED
    elif debt.is_in_plan and not is_overdue:
        status = BillStatus.IN_PLAN
    elif failure and not debt.sent_debit:
        status = BillStatus.RETURNED
    elif collection:
        is_card = collection.method == PaymentMethod.CARD
        status = BillStatus.CARD_SCHEDULED if is_card else BillStatus.DEBIT_SCHEDULED
    else:
        status = BillStatus.OVERDUE if is_overdue else BillStatus.TO_PAY
    return Standing(bill, status, debt.owed, payable, due_date, is_overdue, collection, failure)


def statement_of(contract: Contract) -> QuerySet[LedgerEntry]:
    """Newest first, each with the `balance` after it. Offsets are left out: each pair adds up to zero."""
    return (
        LedgerEntry.objects.filter(contract=contract)
        .exclude(kind=LedgerEntry.Kind.OFFSET)
        .select_related("bill")
        .annotate(balance=Window(Sum("amount"), order_by=[F("entry_date"), F("pk")]))
        .order_by("-entry_date", "-pk")
    )


def statement_row(entry: LedgerEntry) -> StatementRow:
    """For an entry of `statement_of`."""
    method = entry.key.partition(":")[0]
    description = str(entry.get_kind_display())
    if method in PaymentMethod.values:
        description = f"{description} · {PaymentMethod(method).label}"
    elif entry.note:
        description = f"{description} · {entry.note}"
    return StatementRow(entry.entry_date, description, entry.bill, entry.amount, vars(entry)["balance"])


def balance_of(contract: Contract) -> Decimal:
    """Above zero the customer owes; below, they are in credit."""
    return contract.ledger.aggregate(sum=Sum("amount", default=NO_EUROS))["sum"]


def card_of(customer_id: int) -> SavedCard | None:
    return next(iter(_cards_in_use(customer_id)), None)


def methods_for(contract: Contract, today: date) -> list[str]:
    """The offer's payment methods, less cards where there is no gateway."""
    methods = version_on(contract, today).payment_methods
    return [each for each in methods if each != PaymentMethod.CARD or settings.CARD_GATEWAY != "none"]


def uses_test_gateway() -> bool:
    return settings.CARD_GATEWAY == "test"


@prepared
def _cards_in_use(customer_id: int) -> QuerySet[SavedCard]:
    return SavedCard.objects.filter(customer=customer_id, removed_at=None).order_by("pk")


@prepared
def _open_bills(user_id: int) -> QuerySet[Bill]:
    return for_listing(bills_of(user_id).filter(open__owed__gt=0))


@prepared
def _sums_on_no_bill(user_id: int) -> QuerySet[LedgerEntry, Decimal]:
    entries = LedgerEntry.objects.filter(contract__customer__user=user_id, bill=None)
    return entries.values("contract").annotate(sum=Sum("amount")).values_list("sum", flat=True)


@prepared
def _closings(bill_ids: list[int]) -> QuerySet[LedgerEntry, tuple[int, str]]:
    kinds = [LedgerEntry.Kind.CREDIT_NOTE, LedgerEntry.Kind.WRITE_OFF]
    closings = LedgerEntry.objects.filter(bill__among=bill_ids, kind__in=kinds)
    return closings.order_by("-kind").values_list("bill", "kind")


def _closed_status(bill: Bill, closed_by: str | None) -> BillStatus:
    if closed_by:
        return BillStatus.CANCELLED if closed_by == LedgerEntry.Kind.CREDIT_NOTE else BillStatus.WRITTEN_OFF
    return BillStatus.PAID if bill.amount_due > 0 else BillStatus.NOTHING_TO_PAY


def _failure(debt: Debt) -> str:
    """Of the latest debit or card payment, if it failed."""
    outcomes: list[tuple[date, object]] = [
        (each.failed_date or each.collection_date, each.has_failed and debit_reason(each.reason_code).words)
        for each in debt.debits
        if debit_reason(each.reason_code).then is not Then.RESEND
    ]
    for payment in debt.card_payments:
        if payment.has_failed or payment.status == payment.Status.SUCCEEDED:
            refunded = _("The card payment was refunded or disputed.")
            words = refunded if payment.taken_back else card_reason(payment.failure_code).words
            outcomes.append((payment.created_at.date(), payment.has_failed and words))
    return str(max(reversed(outcomes), key=lambda each: each[0])[1] or "") if outcomes else ""
