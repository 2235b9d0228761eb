"""Bill lines read back as pricing's lines."""

from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from billing.frozen import thaw_formula
from billing.models import BillLine, LineFormula
from pricing.lines import Formula, Group, Line, Quota, Unit
from pricing.periods import Period

LINE_COLUMNS = (
    *("code", "label", "group", "quota", "band", "start_date", "end_date"),
    *("quantity", "unit", "unit_price", "amount", "vat_rate", "formula_id"),
)


class BilledLine(NamedTuple):
    month: date | None  # none for what belongs to the bill as a whole
    is_ricalcolo: bool
    line: Line


def read_lines(lines: QuerySet[BillLine], *, by: str = "bill_id") -> dict[int, list[BilledLine]]:
    """The lines in their order, grouped by a field, in two queries."""
    rows = list(lines.order_by("bill_id", "position").values_list(by, "month", "is_ricalcolo", *LINE_COLUMNS))
    formulas = {
        row.id: thaw_formula(row) for row in LineFormula.objects.filter(id__in={row[-1] for row in rows})
    }
    found: dict[int, list[BilledLine]] = {}
    for key, month, is_ricalcolo, code, label, group, quota, band, start, end, *figures in rows:
        quantity, unit, unit_price, amount, vat_rate, formula_id = figures
        line = Line(
            code=code,
            label=label,
            group=Group(group),
            quota=Quota(quota),
            band=band,
            period=Period(start, end),
            quantity=quantity,
            unit=Unit(unit),
            unit_price=unit_price,
            amount=amount,
            vat_rate=vat_rate,
            formula=formulas.get(formula_id, Formula("")),
        )
        found.setdefault(key, []).append(BilledLine(month, is_ricalcolo, line))
    return found
