"""A month's VAT and excise for the accountant, by issue date."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, F, Q, QuerySet, Sum
from django.db.models.fields.json import KeyTextTransform, KeyTransform

from billing.documents.queries import bills_issued_in
from billing.models import BillLine
from offers.models import Supplier
from pricing.lines import Group
from pricing.money import NO_EUROS, cents


class VatSum(NamedTuple):
    rate: Decimal
    base: Decimal
    vat: Decimal


class ExciseSum(NamedTuple):
    code: str
    province: str
    unit: str
    rate: Decimal
    quantity: Decimal
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class TaxSummary:
    """Taxes are added up from the lines, and `billed` from the bills' own totals."""

    supplier: Supplier
    documents: int
    examples: int
    vat: list[VatSum]
    outside_vat: Decimal
    canone: Decimal
    excise: list[ExciseSum]
    billed: Decimal

    @property
    def total(self) -> Decimal:
        return sum((each.base + each.vat for each in self.vat), self.outside_vat + self.canone)

    @property
    def difference(self) -> Decimal:
        return self.total - self.billed


def tax_summaries(month: date) -> list[TaxSummary]:
    """One for each supplier that issued anything in the month."""
    rows = (
        bills_issued_in(month)
        .values_list("supplier")
        .annotate(
            documents=Count("pk"),
            examples=Count(
                "pk", filter=Q(rests_on_example=True) | Q(parties__supplier__has_example_details=True)
            ),
            billed=Sum(F("total") + F("canone")),
        )
        .order_by("supplier")
    )
    suppliers = Supplier.objects.in_bulk()
    return [_summary(month, suppliers[supplier_id], *figures) for supplier_id, *figures in rows]


def _summary(month: date, supplier: Supplier, documents: int, examples: int, billed: Decimal) -> TaxSummary:
    lines = BillLine.objects.filter(bill__in=bills_issued_in(month).filter(supplier=supplier))
    untaxed = lines.filter(vat_rate=None).aggregate(
        canone=Sum("amount", filter=Q(group=Group.CANONE), default=NO_EUROS),
        outside_vat=Sum("amount", filter=~Q(group=Group.CANONE), default=NO_EUROS),
    )
    excise = (
        lines.filter(group=Group.EXCISE)
        .annotate(province=KeyTextTransform("province", KeyTransform("point", "bill__parties")))
        .values_list("code", "province", "unit", "unit_price")
        .annotate(Sum("quantity"), Sum("amount"))
        .order_by("code", "province", "unit_price")
    )
    return TaxSummary(
        supplier=supplier,
        documents=documents,
        examples=examples,
        vat=_vat_sums(lines),
        excise=[ExciseSum(*row) for row in excise],
        billed=billed,
        **untaxed,
    )


def _vat_sums(lines: QuerySet[BillLine]) -> list[VatSum]:
    """VAT is rounded on each bill, so it is not the rate times the month's base."""
    bases: dict[Decimal, list[Decimal]] = defaultdict(list)
    rows = lines.exclude(vat_rate=None).values_list("bill", "vat_rate").annotate(base=Sum("amount"))
    for _bill_id, rate, base in rows:
        bases[rate].append(base)
    return [
        VatSum(rate, sum(amounts, NO_EUROS), sum((cents(base * rate) for base in amounts), NO_EUROS))
        for rate, amounts in sorted(bases.items())
    ]
