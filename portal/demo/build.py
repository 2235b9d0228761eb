from datetime import datetime

from django.db import transaction
from django.utils import timezone

from accounts.create_login import create_verified_login
from accounts.models import User
from billing.documents.deliver_bills import record_as_delivered
from billing.models import Bill
from portal.demo.applications import add_demo_applications
from portal.demo.cast import PASSWORD, STAFF_EMAIL
from portal.demo.crowd import add_crowd
from portal.demo.customers import HISTORY_MONTHS, add_customers, bill_history
from portal.demo.editions import add_demo_editions
from portal.demo.example_rates import add_example_rates
from portal.demo.loyalty import add_demo_loyalty
from portal.demo.payments import leave_open_matters, settle_run
from portal.demo.staff import add_demo_staff
from pricing.periods import add_months


def build_demo(*, now: datetime, crowd: int = 0) -> None:
    """Safe to repeat: the cast comes once, and example rates and demo editions are kept up to date."""
    today = timezone.localdate(now)
    this_month = today.replace(day=1)
    add_example_rates(since=add_months(this_month, -HISTORY_MONTHS), today=today)
    add_demo_editions(now=now)
    if not User.objects.filter(email=STAFF_EMAIL).exists():
        _add_cast(now)
    add_demo_staff()
    add_crowd(size=crowd, since=add_months(this_month, -1), read_until=this_month, now=now)


@transaction.atomic
def _add_cast(now: datetime) -> None:
    create_verified_login(email=STAFF_EMAIL, password=PASSWORD, is_staff=True, is_superuser=True)
    roles = add_customers(today=timezone.localdate(now))
    for issue_date, runs_ago in bill_history(roles, now=now):
        if runs_ago:
            # Before the next run, or its bills would say that these are unpaid.
            settle_run(roles=roles, issue_date=issue_date, runs_ago=runs_ago)
            record_as_delivered(Bill.objects.filter(contract__in=roles))
    leave_open_matters(contracts=list(roles), now=now)
    add_demo_loyalty(contracts=list(roles), now=now)
    add_demo_applications(now=now)
