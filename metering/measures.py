"""A month's consumption as billing takes it: meter data where there is some, an estimate for the rest."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from metering.models import MonthlyConsumption, ReadingKind
from pricing.consumption import ByBand
from pricing.money import ZERO, volume
from pricing.periods import Period, month_of
from pricing.profiles import month_share, split_like, typical_bands
from pricing.supply import Supply


class Metered(NamedTuple):
    """A `MonthlyConsumption`, light enough to load by the thousand."""

    covered_days: int
    kind: str
    total: Decimal
    bands: ByBand | None
    peak: Decimal | None
    readings: Sequence[dict[str, Any]]


class Measure(NamedTuple):
    total: Decimal
    bands: ByBand | None
    peak: Decimal | None
    kind: str
    estimated: Decimal  # the part of the total that no reading supports
    metered_days: int
    readings: Sequence[dict[str, Any]]


class UnableToEstimate(Exception):
    pass


def metered_months(contract_ids: Collection[int], months: Period) -> dict[int, dict[date, Metered]]:
    found: dict[int, dict[date, Metered]] = defaultdict(dict)
    rows = MonthlyConsumption.objects.filter(
        contract__in=contract_ids, month__gte=months.start, month__lt=months.end
    ).values_list("contract", "month", "covered_days", "kind", "total", "f1", "f2", "f3", "peak", "readings")
    for contract_id, month, days, kind, total, f1, f2, f3, peak, readings in rows:
        bands = None if f1 is None or f2 is None or f3 is None else (f1, f2, f3)
        found[contract_id][month] = Metered(days, kind, total, bands, peak, readings)
    return found


def measure_month(
    period: Period, *, supply: Supply, history: Mapping[date, Metered], declared_yearly: int | None
) -> Measure:
    """`history` needs the month itself and, where that is incomplete, the twelve before it."""
    known = history.get(period.month) or Metered(0, ReadingKind.ESTIMATED, ZERO, None, None, ())
    if known.covered_days >= period.days:
        estimated = known.total if known.kind == ReadingKind.ESTIMATED else ZERO
        return Measure(
            known.total, known.bands, known.peak, known.kind, estimated, period.days, known.readings
        )

    real = {month: each for month, each in history.items() if each.kind != ReadingKind.ESTIMATED}
    daily = _daily_estimate(period, supply, real, declared_yearly)
    rest = volume((daily * (period.days - known.covered_days)).to_integral_value())
    total = known.total + rest
    bands = typical_bands(supply, total)
    pattern = tuple(
        sum(each.bands[band] for each in real.values() if each.bands) or ZERO for band in range(3)
    )
    if bands and any(pattern):
        bands = split_like(total, pattern)
    estimated = total if known.kind == ReadingKind.ESTIMATED else rest
    return Measure(total, bands, None, ReadingKind.ESTIMATED, estimated, known.covered_days, known.readings)


def _daily_estimate(
    period: Period, supply: Supply, real: Mapping[date, Metered], declared: int | None
) -> Decimal:
    def daily_share(month: date, yearly: Decimal) -> Decimal:
        return month_share(supply, yearly, month.month) / month_of(month).days

    yearly = Decimal(declared or 0)
    if real:
        share = sum(daily_share(month, yearly) * each.covered_days for month, each in real.items())
        return sum((each.total for each in real.values()), ZERO) / share * daily_share(period.month, yearly)
    if declared is None:
        raise UnableToEstimate(
            f"no meter data for {period}, and no history or declared consumption to estimate from"
        )
    return yearly * daily_share(period.month, yearly)
