"""`foundation.formatting` as filters, available in every template."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import template

from foundation import formatting

register = template.Library()


def _dash_if_absent(write: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(write)
    def write_or_dash(*values: Any) -> Any:
        return "–" if values[0] in (None, "", "–") else write(*values)

    return write_or_dash


for _write in (
    formatting.date_time,
    formatting.euro,
    formatting.last_day,
    formatting.long_date,
    formatting.month_name,
    formatting.months,
    formatting.number,
    formatting.percent,
    formatting.period,
    formatting.quantity,
    formatting.short_date,
    formatting.short_month,
    formatting.signed_euro,
    formatting.unit_price,
):
    register.filter(_dash_if_absent(_write))
