"""What is owed, by supplier and by how late it is."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q, Sum
from django.utils.translation import gettext_lazy as _

from billing.models import OpenBill
from pricing.money import NO_EUROS

# Each with its first and last day after the due date.
AGES = {
    "not_due": (_("Not due yet"), None, 0),
    "30": (_("1–30 days late"), 1, 30),
    "60": (_("31–60 days late"), 31, 60),
    "90": (_("61–90 days late"), 61, 90),
    "older": (_("Over 90 days late"), 91, None),
}


class AgeingRow(NamedTuple):
    supplier: str
    amounts: list[Decimal]  # one for each of AGES, then their total


def of_age(age: str, today: date) -> Q:
    """A condition on `OpenBill`."""
    _label, first, last = AGES[age]
    condition = Q() if first is None else Q(bill__due_date__lte=today - timedelta(days=first))
    return condition if last is None else condition & Q(bill__due_date__gte=today - timedelta(days=last))


def ageing(today: date) -> list[AgeingRow]:
    """The last row is for all suppliers."""
    sums = [Sum("owed", filter=of_age(age, today), default=NO_EUROS) for age in AGES]
    columns = {f"column_{number}": each for number, each in enumerate([*sums, Sum("owed", default=NO_EUROS)])}
    by_supplier = OpenBill.objects.values_list("bill__supplier__name").annotate(**columns)
    rows = [AgeingRow(name, amounts) for name, *amounts in by_supplier.order_by("bill__supplier__name")]
    totals = [sum((row.amounts[column] for row in rows), NO_EUROS) for column in range(len(columns))]
    return [*rows, AgeingRow(str(_("Total")), totals)]
