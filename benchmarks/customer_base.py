"""A customer base with a billed past, and a month that is ready to bill."""

import os
import sys
from datetime import date, datetime, time, timedelta

from allauth.account.models import EmailAddress
from django.db import connection

from accounts.models import Customer, User
from billing.documents.deliver_bills import record_as_delivered
from billing.documents.queries import undelivered_bills
from billing.rata_fissa.review import review_instalments
from billing.run_bills import run_bills
from loyalty.load_example_programme import load_example_programme
from loyalty.models import Member
from metering.record_readings import record_readings
from portal.demo.crowd import add_crowd
from portal.demo.example_rates import add_example_rates
from portal.demo.meters import month_end_readings
from pricing.bands import ROME
from pricing.periods import Period, add_months, month_of
from subscriptions.models import Contract

_ONE_IN = (
    19  # has no reading this month, and as many had none last month; prime, so all offers get their share
)
_LOGIN_IN = 9
_BATCH = 2000


def build_base(*, contracts: int, month: date, history: int, now: datetime) -> None:
    """The `history` months before `month` are billed by the real run, and all but the last are paid."""
    since = add_months(month, -history)
    add_example_rates(since=since, today=now.date())
    add_crowd(size=contracts, since=since, now=now)
    _add_logins_and_members(now)
    _read_meters(Period(since, month), last_month_unless=0)
    for past in Period(since, month).by_month():
        print(f"Billing {past}", file=sys.stderr)
        _pay_and_deliver()
        _analyse()
        run_at = datetime.combine(past.end.replace(day=5), time(9), ROME)
        run_bills(month=past.start, now=run_at, workers=os.cpu_count() or 1)
    review_instalments(today=now.date())
    _read_meters(Period(since, month_of(month).end), last_month_unless=1, newest=2)
    _analyse()


def _read_meters(days: Period, *, last_month_unless: int, newest: int = 0) -> None:
    """Every reading up to the end of `days`, or just the newest, but for the last of one contract in `_ONE_IN`."""
    ids = list(Contract.objects.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), _BATCH):
        readings = []
        for contract in Contract.objects.filter(pk__in=ids[start : start + _BATCH]).select_related("point"):
            own = list(month_end_readings(contract, days))[-newest:]
            readings += own[:-1] if contract.pk % _ONE_IN == last_month_unless else own
        record_readings(readings=readings, source="benchmark")


def _add_logins_and_members(now: datetime) -> None:
    """A login for one customer in nine, who is a Greener if the offer allows."""
    load_example_programme(first_date=now.date() - timedelta(days=800))
    customers = list(Customer.objects.order_by("pk")[::_LOGIN_IN])
    users = User.objects.bulk_create(User(email=each.email, password="!") for each in customers)
    EmailAddress.objects.bulk_create(
        EmailAddress(user=each, email=each.email, primary=True, verified=True) for each in users
    )
    for customer, user in zip(customers, users, strict=True):
        customer.user = user
    Customer.objects.bulk_update(customers, ["user"], batch_size=500)
    greeners = Customer.objects.filter(user__isnull=False, contracts__terms__version__has_greeners=True)
    Member.objects.bulk_create(
        Member(user_id=each.user_id, customer=each, joined_at=now) for each in greeners
    )


def _pay_and_deliver() -> None:
    """Straight into the tables: the past only has to be there."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            INSERT INTO billing_ledgerentry (contract_id, bill_id, kind, amount, entry_date, key, note)
            SELECT contract_id, id, 'payment', -owed, due_date, payment_method || ':benchmark:' || id, ''
            FROM billing_bill JOIN billing_openbill ON bill_id = id WHERE owed > 0
            """
        )
    record_as_delivered(undelivered_bills())


def _analyse() -> None:
    """What autovacuum does in the month between two runs."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
