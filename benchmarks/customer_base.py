"""A customer base with a billed past, and a month that is ready to bill."""

import os
import sys
from datetime import date, datetime, time

from django.db import connection

from billing.rata_fissa.review import review_instalments
from billing.run_bills import run_bills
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
_BATCH = 2000


def build_base(*, contracts: int, month: date, history: int, now: datetime) -> None:
    """The `history` months before `month` are billed by the real run."""
    since = add_months(month, -history)
    add_example_rates(since=since, today=now.date())
    add_crowd(size=contracts, since=since, now=now)
    _read_meters(Period(since, month), last_month_unless=0)
    for past in Period(since, month).by_month():
        print(f"Billing {past}", file=sys.stderr)
        _analyse()
        run_at = datetime.combine(past.end.replace(day=5), time(9), ROME)
        run_bills(month=past.start, now=run_at, workers=os.cpu_count() or 1)
    review_instalments(today=now.date())
    _read_meters(Period(since, month_of(month).end), last_month_unless=1)
    _analyse()


def _read_meters(days: Period, *, last_month_unless: int) -> None:
    """Every reading up to the end of `days`, but for the last of one contract in `_ONE_IN`."""
    ids = list(Contract.objects.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), _BATCH):
        readings = []
        for contract in Contract.objects.filter(pk__in=ids[start : start + _BATCH]).select_related("point"):
            own = list(month_end_readings(contract, days))
            readings += own[:-1] if contract.pk % _ONE_IN == last_month_unless else own
        record_readings(readings=readings, source="benchmark")


def _analyse() -> None:
    """What autovacuum does in the month between two runs."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
