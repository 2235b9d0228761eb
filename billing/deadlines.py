"""Bills that are close to their issue deadline, or past it."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import OuterRef, Q, Subquery
from django.db.models.functions import Coalesce

from billing.models import BilledMonth
from billing.models.bill import lacks_closing_bill
from billing.timetable import (
    CLOSING_WITHIN,
    ISSUE_WITHIN,
    last_cycle_end,
    late_bill_indemnity,
    late_closing_indemnity,
    months_per_bill,
)
from pricing.errors import PricingError
from pricing.periods import DAY, add_months
from subscriptions.models import Contract
from subscriptions.queries import version_on, with_terms

WARNING_TIME = timedelta(days=15)


class Deadline(NamedTuple):
    contract: Contract
    last_day: date  # of consumption
    issue_by: date
    is_closing: bool
    days_left: int

    @property
    def indemnity(self) -> Decimal:
        return (late_closing_indemnity if self.is_closing else late_bill_indemnity)(-self.days_left)


def near_deadline(*, today: date, limit: int = 500) -> list[Deadline]:
    """The most urgent first."""
    last_billed = BilledMonth.objects.filter(contract=OuterRef("pk")).uncancelled().order_by("-month")
    # A period that ended by this day is near its deadline.
    over_by = today + WARNING_TIME - ISSUE_WITHIN + DAY
    candidates = (
        Contract.objects.filter(status__in=Contract.SUPPLIED)
        .annotate(last_month=Subquery(last_billed.values("month")[:1]))
        .annotate(waiting_since=Coalesce("last_month", "first_billed_date", "start_date"))
        .filter(
            Q(last_month__lt=add_months(over_by.replace(day=1), -1))
            | Q(last_month=None, waiting_since__lt=over_by)
            | Q(end_date__lte=today)
        )
        .filter(lacks_closing_bill())
        .order_by("waiting_since", "pk")
    )
    found = []
    for contract in with_terms(candidates).iterator(chunk_size=limit):
        deadline = _deadline(contract, contract.last_month, today)  # type: ignore[attr-defined]
        if deadline.days_left <= WARNING_TIME.days:
            found.append(deadline)
            if len(found) == limit:
                break
    return sorted(found, key=lambda each: each.issue_by)


def _deadline(contract: Contract, last_month: date | None, today: date) -> Deadline:
    first = add_months(last_month, 1) if last_month else contract.billed_from_date
    try:
        months = months_per_bill(version_on(contract, first), contract.supply, contract.yearly_consumption)
    except (PricingError, ValueError):  # a broken contract is late like any other
        months = 1
    end = add_months(last_cycle_end(contract.start_date, months, first), months)
    is_closing = contract.period.end <= end
    last_day = min(end, contract.period.end) - DAY
    issue_by = last_day + (CLOSING_WITHIN[contract.e_bill] if is_closing else ISSUE_WITHIN)
    return Deadline(contract, last_day, issue_by, is_closing, (issue_by - today).days)
