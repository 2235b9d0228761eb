"""A month's consumption as billing takes it: meter data where there is some, an estimate for the rest."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from metering.derivation import add_bands
from metering.models import MonthlyConsumption, ReadingKind
from pricing.consumption import ByBand
from pricing.money import ONE, ZERO, volume
from pricing.periods import Period, add_months, month_of
from pricing.profiles import month_share, split_like, typical_bands
from pricing.supply import GasSupply, Supply

_DAYS_THAT_SPEAK_FOR_A_MONTH = 15
_ENOUGH_OF_A_GAS_YEAR = Decimal("0.25")
_COLD_MONTHS = (11, 12, 1, 2, 3)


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
    readings: Sequence[dict[str, Any]]


class UnableToEstimate(Exception):
    pass


def metered_months(contract_ids: Collection[int], months: Period) -> dict[int, dict[date, Metered]]:
    found: dict[int, dict[date, Metered]] = defaultdict(dict)
    rows = MonthlyConsumption.objects.filter(
        contract__among=contract_ids, month__gte=months.start, month__lt=months.end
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
        return Measure(known.total, known.bands, known.peak, known.kind, estimated, known.readings)

    real = _real_history(history, period.month)
    daily = _daily_estimate(period, supply, real, declared_yearly)
    rest = volume((daily * (period.days - known.covered_days)).to_integral_value())
    total = known.total + rest
    bands: ByBand | None
    if known.bands:
        bands = add_bands(known.bands, _usual_bands(rest, supply, real) or split_like(rest, (ONE, ONE, ONE)))
    else:
        bands = _usual_bands(total, supply, real)
    estimated = total if known.kind == ReadingKind.ESTIMATED else rest
    return Measure(total, bands, None, ReadingKind.ESTIMATED, estimated, known.readings)


def _real_history(history: Mapping[date, Metered], month: date) -> dict[date, Metered]:
    """An estimate never rests on another estimate, and on later months only for want of earlier ones."""
    real = {each: metered for each, metered in history.items() if metered.kind != ReadingKind.ESTIMATED}
    year_ago = add_months(month, -12)
    return {each: metered for each, metered in real.items() if year_ago <= each <= month} or real


def _usual_bands(total: Decimal, supply: Supply, real: Mapping[date, Metered]) -> ByBand | None:
    typical = typical_bands(supply, total)
    pattern = add_bands(*(each.bands for each in real.values() if each.bands))
    return split_like(total, pattern) if typical and any(pattern) else typical


def _daily_estimate(
    period: Period, supply: Supply, real: Mapping[date, Metered], declared: int | None
) -> Decimal:
    for month in (period.month, add_months(period.month, -12)):
        if (same := real.get(month)) and same.covered_days >= _DAYS_THAT_SPEAK_FOR_A_MONTH:
            return same.total / same.covered_days
    if not real:
        if declared is None:
            raise UnableToEstimate(
                f"no meter data for {period}, and no history or declared consumption to estimate from"
            )
        return declared * _daily_share(supply, Decimal(declared), period.month)

    used = sum((each.total for each in real.values()), ZERO)
    size = Decimal(declared) if declared else _size_implied(supply, real, used)
    seen = _share_seen(supply, size, real)
    yearly = used / seen
    if declared and isinstance(supply, GasSupply) and seen < _ENOUGH_OF_A_GAS_YEAR:
        # A few summer weeks say little about the winter.
        trust = seen / _ENOUGH_OF_A_GAS_YEAR
        yearly = trust * yearly + (1 - trust) * declared
    return yearly * _daily_share(supply, size, period.month)


def _size_implied(supply: Supply, real: Mapping[date, Metered], used: Decimal) -> Decimal:
    """The yearly volume whose seasons fit the history. Without cold months it cannot show any heating."""
    size = ZERO
    if isinstance(supply, GasSupply) and any(month.month in _COLD_MONTHS for month in real):
        for _ in range(6):
            size = used / _share_seen(supply, size, real)
    return size


def _share_seen(supply: Supply, yearly: Decimal, real: Mapping[date, Metered]) -> Decimal:
    return sum(
        (_daily_share(supply, yearly, month) * each.covered_days for month, each in real.items()), ZERO
    )


def _daily_share(supply: Supply, yearly: Decimal, month: date) -> Decimal:
    return month_share(supply, yearly, month.month) / month_of(month).days
