from datetime import date

from django.db.models import Exists, OuterRef, QuerySet

from accounts.models import User
from billing.documents.models import Delivery, EInvoice
from billing.models import Bill
from billing.queries import bills_of
from pricing.periods import month_of


def bills_open_to(user: User) -> QuerySet[Bill]:
    """A customer's own, or all for staff who may view bills."""
    is_clerk = user.is_staff and user.has_perm("billing.view_bill")
    return for_documents(Bill.objects.all() if is_clerk else bills_of(user))


def for_documents(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    return bills.select_related("version__offer")


def undelivered_bills() -> QuerySet[Bill]:
    return Bill.objects.filter(~Exists(Delivery.objects.filter(bill=OuterRef("pk"))))


def bills_without_einvoice() -> QuerySet[Bill]:
    return Bill.objects.filter(~Exists(EInvoice.objects.filter(bill=OuterRef("pk"), is_rejected=False)))


def bills_issued_in(month: date) -> QuerySet[Bill]:
    days = month_of(month)
    return Bill.objects.filter(issue_date__gte=days.start, issue_date__lt=days.end)
