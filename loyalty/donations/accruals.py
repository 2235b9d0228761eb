"""The donation is read off the bills, so issuing one does no work for it."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F, Q, QuerySet, Sum
from django.db.models.functions import Greatest

from billing.models import BillLine
from pricing.lines import Group
from pricing.money import cents
from subscriptions.models import Contract, ContractTerms


class Accrual(NamedTuple):
    contract_id: int
    year: int
    turnover: Decimal
    amount: Decimal


def donating_contracts() -> QuerySet[Contract]:
    """Those that are, were or will be on terms with a donation."""
    terms = ContractTerms.objects.filter(version__donation_per_mille__gt=0)
    return Contract.objects.filter(pk__in=terms.values("contract")).exclude(status=Contract.Status.CANCELLED)


def accruals_of(contract_ids: Collection[int], *, year: int | None = None) -> list[Accrual]:
    """By contract and year of issue. A line counts if its days were on terms with a donation.

    Credit notes and ricalcoli carry reversed lines for the same days, so they net out by themselves.
    """
    day = Greatest("start_date", "bill__contract__start_date")  # a fee can be dated before the supply
    lines = BillLine.objects.exclude(group__in=[Group.EXCISE, Group.CANONE]).filter(
        Q(bill__contract__terms__end_date=None) | Q(bill__contract__terms__end_date__gt=day),
        Q(bill__year=year) if year else Q(),
        bill__contract__among=contract_ids,
        bill__contract__terms__start_date__lte=day,
        bill__contract__terms__version__donation_per_mille__gt=0,
    )
    sums = lines.values_list("bill__contract", "bill__year").annotate(
        turnover=Sum("amount"),
        per_mille=Sum(F("amount") * F("bill__contract__terms__version__donation_per_mille")),
    )
    return [
        Accrual(contract_id, of_year, turnover, cents(per_mille / 1000))
        for contract_id, of_year, turnover, per_mille in sums
    ]
