"""All that is on file about one customer, cut to what a member of staff may see."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Sum

from accounts.models import Customer, Message
from billing.models import Bill, Hold, LedgerEntry
from billing.payments.models import Debit
from billing.queries import with_owed
from foundation.prepared import attach, prepared
from metering.models import Reading
from portal.models import Enquiry
from pricing.money import NO_EUROS
from pricing.periods import DAY
from subscriptions.models import Application, Contract
from subscriptions.queries import terms_in_brief, version_on

LATEST = 12

_MONEY_MOVED = [
    *(LedgerEntry.Kind.PAYMENT, LedgerEntry.Kind.RETURN),
    *(LedgerEntry.Kind.REFUND, LedgerEntry.Kind.WRITE_OFF),
]


def customer_file(customer: Customer, *, viewer: Any, today: date) -> dict[str, Any]:
    """A part that the viewer may not see is absent."""
    contracts = _contracts(customer.pk)
    ids, point_ids = [each.pk for each in contracts], [each.point_id for each in contracts]
    attach(contracts, "terms", terms_in_brief(ids))
    parts = {
        "contracts": ("subscriptions.view_contract", [(each, version_on(each, today)) for each in contracts]),
        "applications": ("subscriptions.view_application", _applications(customer.pk)),
        "holds": ("billing.view_hold", _holds(ids)),
        "readings": ("metering.view_reading", _readings(customer.pk, point_ids)),
        "bills": ("billing.view_bill", _bills(customer.pk)),
        "balance": ("billing.view_ledgerentry", sum(_balances(ids), NO_EUROS)),
        "payments": ("billing.view_ledgerentry", _payments(ids)),
        "debits": ("payments.view_debit", _unsettled_debits(customer.pk)),
        "enquiries": ("portal.view_enquiry", _enquiries(customer.pk)),
        "mails": ("accounts.view_message", _mails(customer.pk)),
    }
    return {name: rows for name, (permission, rows) in parts.items() if viewer.has_perm(permission)}


@prepared
def _contracts(customer_id: int) -> QuerySet[Contract]:
    own = Contract.objects.filter(customer=customer_id)
    return own.select_related("point", "mandate").order_by("-start_date", "-pk")


@prepared
def _applications(customer_id: int) -> QuerySet[Application]:
    return Application.objects.filter(customer=customer_id, contract=None).select_related("version__offer")


@prepared
def _holds(contract_ids: list[int]) -> QuerySet[Hold]:
    return Hold.objects.filter(contract__among=contract_ids).annotate(code=F("contract__point__code"))


@prepared
def _readings(customer_id: int, point_ids: list[int]) -> QuerySet[Reading]:
    """A point's other readings are another holder's. The opening one is of the day before the start."""
    day = OuterRef("read_date")
    supplied = Contract.objects.filter(
        Q(end_date=None) | Q(end_date__gt=day),
        start_date__lte=day + DAY,
        customer=customer_id,
        point=OuterRef("point"),
    )
    own = Reading.objects.filter(Exists(supplied), point__among=point_ids).only("read_date", "kind", "total")
    return own.annotate(code=F("point__code")).order_by("-read_date", "-pk")[:LATEST]


@prepared
def _bills(customer_id: int) -> QuerySet[Bill]:
    own = Bill.objects.filter(customer=customer_id).only(
        "public_id", "number", "kind", "rests_on_example", "start_date", "end_date", "due_date", "amount_due"
    )
    return with_owed(own).annotate(code=F("contract__point__code")).order_by("-issue_date", "-pk")[:LATEST]


@prepared
def _balances(contract_ids: list[int]) -> QuerySet[LedgerEntry, Decimal]:
    by_contract = LedgerEntry.objects.filter(contract__among=contract_ids).values("contract")
    return by_contract.annotate(sum=Sum("amount")).values_list("sum", flat=True)


@prepared
def _payments(contract_ids: list[int]) -> QuerySet[LedgerEntry]:
    moved = LedgerEntry.objects.filter(contract__among=contract_ids, kind__in=_MONEY_MOVED)
    return moved.annotate(number=F("bill__number")).order_by("-entry_date", "-pk")[:LATEST]


@prepared
def _unsettled_debits(customer_id: int) -> QuerySet[Debit]:
    debits = Debit.objects.filter(bill__customer=customer_id).exclude(status=Debit.Status.SETTLED)
    return debits.annotate(number=F("bill__number")).order_by("-collection_date")[:LATEST]


@prepared
def _enquiries(customer_id: int) -> QuerySet[Enquiry]:
    return Enquiry.objects.filter(customer=customer_id).order_by("-received_at")[:LATEST]


@prepared
def _mails(customer_id: int) -> QuerySet[Message]:
    return Message.objects.filter(customer=customer_id).defer("body").order_by("-created_at")[:LATEST]
