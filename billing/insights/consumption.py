"""Consumption as the customer sees it: meter data and, where that falls short, the estimate that was billed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.models import BilledMonth
from metering.measures import metered_months
from metering.models import DailyCurve, ReadingKind
from metering.queries import hourly_curve
from pricing.money import ZERO, volume
from pricing.periods import Period, month_of
from subscriptions.models import Contract


class MonthUse(NamedTuple):
    month: date
    total: Decimal
    bands: Sequence[Decimal] | None  # F1, F2, F3
    kind: str  # a ReadingKind
    is_complete: bool  # or else the meter data covers only some of the days supplied, and no bill the rest

    @property
    def is_estimated(self) -> bool:
        return self.kind == ReadingKind.ESTIMATED


class DayUse(NamedTuple):
    day: date
    bands: Sequence[Decimal]
    is_estimated: bool

    @property
    def total(self) -> Decimal:
        return sum(self.bands, ZERO)


def monthly_use(contracts: Sequence[Contract], months: Period) -> dict[int, list[MonthUse]]:
    """By contract, oldest month first, in two queries."""
    by_pk = {contract.pk: contract for contract in contracts}
    found: dict[int, dict[date, MonthUse]] = {pk: {} for pk in by_pk}
    for pk, use in _billed(list(by_pk), months):
        found[pk][use.month] = use
    for pk, metered in metered_months(list(by_pk), months).items():
        for month, each in metered.items():
            supplied = by_pk[pk].period.overlap(month_of(month))
            if supplied and (each.covered_days >= supplied.days or month not in found[pk]):
                is_complete = each.covered_days >= supplied.days
                found[pk][month] = MonthUse(month, each.total, each.bands, each.kind, is_complete)
    return {
        pk: [uses[month] for month in sorted(uses) if by_pk[pk].period.overlap(month_of(month))]
        for pk, uses in found.items()
    }


def _billed(contract_ids: list[int], months: Period) -> Iterator[tuple[int, MonthUse]]:
    """A month's later revisions come after its earlier ones."""
    rows = (
        BilledMonth.objects.uncancelled()
        .filter(contract__in=contract_ids, month__gte=months.start, month__lt=months.end)
        .order_by("revision")
        .values_list("contract", "month", "quantity", "inputs__consumption__bands", "kind")
    )
    for pk, month, total, bands, kind in rows:
        yield pk, MonthUse(month, total, bands and tuple(map(Decimal, bands)), kind, True)


def band_shares(months: Iterable[MonthUse]) -> list[Decimal]:
    """F1, F2 and F3 as fractions of the whole; none without bands."""
    sums = [sum(band, ZERO) for band in zip(*(each.bands for each in months if each.bands), strict=True)]
    return [each / sum(sums) for each in sums] if any(sums) else []


def months_with_curve(contract: Contract) -> list[date]:
    days = contract.start_date, contract.period.last_day
    return list(DailyCurve.objects.filter(point=contract.point_id, day__range=days).dates("day", "month"))


def daily_use(contract: Contract, period: Period) -> list[DayUse]:
    """The days that have a curve. Those before or after the contract are someone else's."""
    if not (supplied := period.overlap(contract.period)):
        return []
    rows = DailyCurve.objects.filter(point=contract.point_id, day__range=(supplied.start, supplied.last_day))
    return [
        DayUse(day, bands, kind == ReadingKind.ESTIMATED)
        for day, kind, *bands in rows.order_by("day").values_list("day", "kind", "f1", "f2", "f3")
    ]


def average_day(contract: Contract, period: Period) -> list[tuple[int, Decimal]]:
    """For each hour of the clock, its mean kWh over the period."""
    by_hour: dict[int, list[Decimal]] = defaultdict(list)
    for hour in hourly_curve(contract, period):
        by_hour[hour.start_at.hour].append(hour.kwh)
    return [(hour, volume(sum(values, ZERO) / len(values))) for hour, values in sorted(by_hour.items())]
