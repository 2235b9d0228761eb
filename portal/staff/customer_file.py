"""All that is on file about one customer, cut to what a member of staff may see."""

from datetime import date
from typing import Any

from django.db.models import F, Prefetch, Q, Sum

from accounts.models import Customer
from billing.models import Hold, LedgerEntry
from billing.payments.models import Debit
from billing.queries import with_owed
from metering.models import Reading
from pricing.money import NO_EUROS
from pricing.periods import DAY
from subscriptions.models import Application, Contract, ContractTerms
from subscriptions.queries import version_on

LATEST = 12

_MONEY_MOVED = [
    *(LedgerEntry.Kind.PAYMENT, LedgerEntry.Kind.RETURN),
    *(LedgerEntry.Kind.REFUND, LedgerEntry.Kind.WRITE_OFF),
]
_OF_A_BILL = [
    *("customer", "public_id", "number", "kind", "rests_on_example"),
    *("start_date", "end_date", "due_date", "amount_due"),
]


def customer_file(customer: Customer, *, viewer: Any, today: date) -> dict[str, Any]:
    """A part that the viewer may not see is absent."""
    contracts = _contracts(customer)
    ledger = LedgerEntry.objects.filter(contract__in=contracts)
    readings = Reading.objects.filter(_while_supplied(contracts))
    parts = {
        "contracts": ("subscriptions.view_contract", [(each, version_on(each, today)) for each in contracts]),
        "applications": (
            "subscriptions.view_application",
            Application.objects.filter(customer=customer, contract=None).prefetch_related("version__offer"),
        ),
        "holds": (
            "billing.view_hold",
            Hold.objects.filter(contract__in=contracts).prefetch_related("contract__point"),
        ),
        "readings": (
            "metering.view_reading",
            readings.select_related("point")
            .only("read_date", "kind", "total", "point__code")
            .order_by("-read_date", "-pk")[:LATEST],
        ),
        "bills": (
            "billing.view_bill",
            with_owed(customer.bills.only(*_OF_A_BILL))
            .annotate(code=F("contract__point__code"))
            .order_by("-pk")[:LATEST],
        ),
        "balance": ("billing.view_ledgerentry", ledger.aggregate(sum=Sum("amount", default=NO_EUROS))["sum"]),
        "payments": (
            "billing.view_ledgerentry",
            ledger.filter(kind__in=_MONEY_MOVED)
            .annotate(number=F("bill__number"))
            .order_by("-entry_date", "-pk")[:LATEST],
        ),
        "debits": (
            "payments.view_debit",
            Debit.objects.filter(bill__customer=customer)
            .exclude(status=Debit.Status.SETTLED)
            .annotate(number=F("bill__number"))
            .order_by("-collection_date")[:LATEST],
        ),
        "enquiries": ("portal.view_enquiry", customer.enquiries.order_by("-received_at")[:LATEST]),
        "mails": ("accounts.view_message", customer.messages.defer("body").order_by("-created_at")[:LATEST]),
    }
    allowed = {name: rows for name, (permission, rows) in parts.items() if viewer.has_perm(permission)}
    return {"customer": customer, "file": allowed, "today": today}


def _contracts(customer: Customer) -> list[Contract]:
    terms = ContractTerms.objects.select_related("version__offer").only(
        "contract", "start_date", "version__number", "version__is_demo", "version__offer__name"
    )
    contracts = customer.contracts.select_related("point", "mandate").order_by("-start_date", "-pk")
    return list(contracts.prefetch_related(Prefetch("terms", terms)))


def _while_supplied(contracts: list[Contract]) -> Q:
    """A point's other readings are another holder's. The opening one is of the day before the start."""
    own = Q(pk__in=[])
    for each in contracts:
        own |= Q(point=each.point_id, read_date__gte=each.start_date - DAY, read_date__lt=each.period.end)
    return own
