from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from foundation.formatting import month_name, short_month, unit_price
from offers.assumptions import index_unit
from pricing.periods import add_months
from pricing.rates import Index, Status
from pricing.rules import IndexedPrice
from pricing.terms import Terms
from tariffs.models import IndexValue


class MonthValue(NamedTuple):
    month: date
    value: Decimal


@dataclass(frozen=True)
class IndexHistory:
    index: Index
    months: list[MonthValue]
    sources: str

    @property
    def peak(self) -> MonthValue:
        return max(self.months, key=lambda each: each.value)

    @property
    def title(self) -> str:
        first, last = (month_name(self.months[end].month) for end in (0, -1))
        return _("%(index)s from %(first)s to %(last)s") % {"index": self.index, "first": first, "last": last}

    @property
    def unit(self) -> str:
        return f"€/{index_unit(self.index)}"

    @property
    def points(self) -> list[tuple[str, Decimal]]:
        return [(short_month(month), value) for month, value in self.months]

    @property
    def summary(self) -> str:
        return _("The highest value was %(value)s, in %(month)s. Source: %(sources)s.") % {
            "value": unit_price(self.peak.value, index_unit(self.index)),
            "month": month_name(self.peak.month),
            "sources": self.sources,
        }


def index_histories(terms: Terms, *, before: date) -> list[IndexHistory]:
    """The last twelve months with a real value, for each index that the terms follow."""
    indices = dict.fromkeys(rule.index for rule in terms.rules if isinstance(rule, IndexedPrice))
    return [history for index in indices if (history := _history(index, before))]


def _history(index: Index, before: date) -> IndexHistory | None:
    stored = IndexValue.objects.filter(index=index, band=index.bands[0], month__lt=before.replace(day=1))
    newest = list(stored.exclude(status=Status.EXAMPLE).order_by("-month")[:12])
    if not newest:
        return None
    rows = [row for row in reversed(newest) if row.month > add_months(newest[0].month, -12)]
    sources = ", ".join(dict.fromkeys(row.source for row in rows))
    return IndexHistory(index, [MonthValue(row.month, row.value) for row in rows], sources)
