from datetime import date
from decimal import Decimal

from billing.documents.content.charges import merged_charges
from pricing.lines import Formula, Group, Input, Origin, single_line
from pricing.periods import month_of


def capped(month, index):
    return single_line(
        code="discount",
        group=Group.SALE,
        period=month_of(date(2026, month, 1)),
        amount=Decimal("-5"),
        vat_rate=None,
        formula=Formula.of(Input("PUN", Decimal(index), Origin.INDEX)),
    )


def test_months_at_one_price_share_a_row_only_if_one_formula_explains_both():
    charges = merged_charges([capped(3, "0.12"), capped(4, "0.12"), capped(5, "0.15")])
    assert [each.amount for each in charges] == [-10, -5]
