"""Consumption as the customer sees it: meter data and, where that falls short, the estimate that was billed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from billing.models import BilledMonth
from foundation.prepared import prepared
from metering.models import DailyCurve, MonthlyConsumption, ReadingKind
from metering.queries import hourly_curve
from pricing.bands import METERED_BANDS, Band
from pricing.money import ZERO, volume
from pricing.periods import Period, add_months, month_of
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


class Summary(NamedTuple):
    total: Decimal
    highest: MonthUse
    bands: list[tuple[Band, Decimal]]  # none for gas or a single-rate meter
    change: Decimal | None  # on a year before, as a fraction
    months_compared: int
    has_estimates: bool
    has_incomplete: bool


def monthly_use(contracts: Sequence[Contract], months: Period) -> dict[int, list[MonthUse]]:
    """By contract, oldest month first, in two queries."""
    by_pk = {contract.pk: contract for contract in contracts}
    found: dict[int, dict[date, MonthUse]] = {pk: {} for pk in by_pk}
    for pk, month, total, kind, bands in _billed(list(by_pk), months.start, months.end):
        found[pk][month] = MonthUse(month, total, bands and tuple(map(Decimal, bands)), kind, True)
    for pk, month, total, kind, days, *bands in _metered(list(by_pk), months.start, months.end):
        supplied = by_pk[pk].period.overlap(month_of(month))
        if supplied and (days >= supplied.days or month not in found[pk]):
            by_band = None if None in bands else tuple(bands)
            found[pk][month] = MonthUse(month, total, by_band, kind, days >= supplied.days)
    return {
        pk: [uses[month] for month in sorted(uses) if by_pk[pk].period.overlap(month_of(month))]
        for pk, uses in found.items()
    }


@prepared
def _billed(contract_ids: list[int], start: date, end: date) -> QuerySet[BilledMonth, Any]:
    """A month's later revisions come after its earlier ones."""
    return (
        BilledMonth.objects.uncancelled()
        .filter(contract__among=contract_ids, month__gte=start, month__lt=end)
        .order_by("revision")
        .values_list("contract", "month", "quantity", "kind", "inputs__consumption__bands")
    )


@prepared
def _metered(contract_ids: list[int], start: date, end: date) -> QuerySet[MonthlyConsumption, Any]:
    months = MonthlyConsumption.objects.filter(contract__among=contract_ids, month__gte=start, month__lt=end)
    return months.values_list("contract", "month", "total", "kind", "covered_days", "f1", "f2", "f3")


def summarise(months: Sequence[MonthUse], *, history: Iterable[MonthUse], contract: Contract) -> Summary:
    """The change on a year before is over the months that are whole and read in both years."""
    read = {
        each.month: each.total
        for each in history
        if each.is_complete and not each.is_estimated and _fills(contract, each.month)
    }
    pairs = [
        (read[each.month], read[before])
        for each in months
        if each.month in read and (before := add_months(each.month, -12)) in read
    ]
    now, then = (sum((pair[side] for pair in pairs), ZERO) for side in (0, 1))
    bands = [sum(band, ZERO) for band in zip(*(each.bands for each in months if each.bands), strict=True)]
    return Summary(
        total=sum((each.total for each in months), ZERO),
        highest=max(months, key=lambda each: each.total),
        bands=list(zip(METERED_BANDS, bands, strict=False)),
        change=now / then - 1 if then else None,
        months_compared=len(pairs),
        has_estimates=any(each.is_estimated for each in months),
        has_incomplete=not all(each.is_complete for each in months),
    )


def _fills(contract: Contract, month: date) -> bool:
    return contract.period.overlap(month_of(month)) == month_of(month)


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
