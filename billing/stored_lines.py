"""Pricing's lines, to and from their table."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from billing.frozen import freeze_formula, store_new, thaw_formula
from billing.models import BillLine, LineFormula
from foundation.bulk import copy_text, copying
from foundation.prepared import prepared
from pricing.lines import Formula, Group, Line, Quota, Unit
from pricing.periods import Period

_SHARED_COLUMNS = (
    *("code", "label", "group", "quota", "band", "start_date", "end_date"),
    *("unit", "unit_price", "vat_rate", "formula_id"),
)
_COLUMNS = ("month", "is_ricalcolo", "quantity", "amount", *_SHARED_COLUMNS)


class BilledLine(NamedTuple):
    month: date | None  # none for what belongs to the bill as a whole
    is_ricalcolo: bool
    line: Line


def write_lines(by_bill: Mapping[int, Sequence[BilledLine]]) -> None:
    """Lines at the same price differ only in quantity and amount, so the rest is formatted once."""
    shared: dict[tuple[object, ...], str] = {}
    formulas = []
    with copying(BillLine, ("bill_id", "position", *_COLUMNS)) as copy:
        for bill_id, lines in by_bill.items():
            rows = []
            for position, (month, is_ricalcolo, line) in enumerate(lines, start=1):
                code, label, group, quota, band, period, quantity, unit, price, amount, vat_rate, formula = (
                    line
                )
                # The formula by identity: most are cached objects, and hashing one costs more than its line.
                key = code, label, group, quota, band, period, unit, price, vat_rate, id(formula)
                if (text := shared.get(key)) is None:
                    formulas.append(freeze_formula(formula))
                    text = shared[key] = _text(*key[:5], *period, *key[6:9], formulas[-1].id)
                own = f"{bill_id}\t{position}\t{_text(month, is_ricalcolo)}\t{quantity!s}\t{amount!s}"
                rows.append(f"{own}\t{text}\n")
            copy.write("".join(rows))
    store_new(LineFormula, formulas)


@lru_cache(maxsize=16384)
def _text(*values: object) -> str:
    return copy_text(values)


def read_lines(lines: QuerySet[BillLine], *, by: str = "bill_id") -> dict[int, list[BilledLine]]:
    """The lines in their order, grouped by a field, in two queries."""
    return _grouped(list(lines.order_by("bill_id", "position").values_list(by, *_COLUMNS)))


def read_lines_of(bill_id: int) -> list[BilledLine]:
    return _grouped(_rows_of(bill_id)).get(bill_id, [])


@prepared
def _rows_of(bill_id: int) -> QuerySet[BillLine, Any]:
    return BillLine.objects.filter(bill=bill_id).order_by("position").values_list("bill_id", *_COLUMNS)


@prepared
def _formulas(ids: list[int]) -> QuerySet[LineFormula]:
    return LineFormula.objects.filter(id__among=ids)


def _grouped(rows: Sequence[Any]) -> dict[int, list[BilledLine]]:
    formula_ids = list({row[-1] for row in rows})
    formulas = {row.id: thaw_formula(row) for row in _formulas(formula_ids)} if rows else {}
    found: dict[int, list[BilledLine]] = {}
    for key, month, is_ricalcolo, quantity, amount, *shared in rows:
        code, label, group, quota, band, start, end, unit, unit_price, vat_rate, formula_id = shared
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
