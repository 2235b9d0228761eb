from django.db.models import QuerySet

from accounts.models import User
from billing.models import Bill
from billing.queries import bills_of


def bills_open_to(user: User) -> QuerySet[Bill]:
    """A customer's own, or all for staff who may view bills."""
    is_clerk = user.is_staff and user.has_perm("billing.view_bill")
    return for_documents(Bill.objects.all() if is_clerk else bills_of(user))


def for_documents(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    return bills.select_related("version__offer")
