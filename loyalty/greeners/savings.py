"""The missions that compare two months of consumption. Only whole months that the distributor measured count."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from loyalty.models import Completion, Mission
from metering.models import MonthlyConsumption, ReadingKind
from pricing.periods import add_months, month_of

# By contract and month.
Months = dict[tuple[int | None, date], MonthlyConsumption]


class Comparison(NamedTuple):
    months_apart: int
    improves: Callable[[MonthlyConsumption, MonthlyConsumption, int], bool]

    def verdict(self, months: Months, contract_id: int | None, month: date, margin: int) -> bool | None:
        """None if either month is missing."""
        earlier = months.get((contract_id, add_months(month, -self.months_apart)))
        later = months.get((contract_id, month))
        return self.improves(earlier, later, margin) if earlier and later else None


def _used_less(earlier: MonthlyConsumption, later: MonthlyConsumption, margin: int) -> bool:
    # By the day, or every February after a leap year would count.
    before, after = earlier.total * later.covered_days, later.total * earlier.covered_days
    return after < before and 100 * (before - after) >= margin * before


def _out_of_f1(earlier: MonthlyConsumption, later: MonthlyConsumption, margin: int) -> bool:
    if earlier.f1 is None or later.f1 is None or not (earlier.total and later.total):
        return False
    points = 100 * earlier.f1 / earlier.total - 100 * later.f1 / later.total
    return points > 0 and points >= margin


COMPARISONS: dict[str, Comparison] = {
    Mission.Trigger.USED_LESS: Comparison(12, _used_less),
    Mission.Trigger.OUT_OF_F1: Comparison(1, _out_of_f1),
}


def whole_months(which: Q) -> Months:
    rows = MonthlyConsumption.objects.filter(which, kind=ReadingKind.ACTUAL).defer("readings")
    return {(row.contract_id, row.month): row for row in rows if row.covered_days == month_of(row.month).days}


def undone_by_corrections(completions: Sequence[Completion]) -> Iterator[Completion]:
    """Those whose months, as they now stand, miss the margin that held when the coins were earned."""
    if not completions:
        return
    first = add_months(min(each.event_date for each in completions).replace(day=1), -12)
    months = whole_months(Q(contract__among={each.contract_id for each in completions}, month__gte=first))
    for each in completions:
        comparison, month = COMPARISONS[each.mission.trigger], each.event_date.replace(day=1)
        if comparison.verdict(months, each.contract_id, month, each.margin_percent) is False:
            yield each
