"""The rates that an estimate assumes. Bills never carry a value forward; estimates must, and say so."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from pricing.estimate import YearEstimate, estimate_year
from pricing.money import ZERO
from pricing.periods import add_months, month_of
from pricing.rates import Index, Rate, RateKey, Rates, Status
from pricing.rules import Condition, Event
from pricing.supply import Supply
from pricing.terms import Terms

_GO = RateKey(Index.GO.value)


class Forward(NamedTuple):
    index_name: str
    month: date
    value: Decimal
    source: str


@dataclass(frozen=True, eq=False)
class Outlook:
    day: date
    latest: Mapping[RateKey, Rate]  # as stored, with the days that each really held for
    curves: Mapping[Index, tuple[Forward, ...]]  # a point for each of the next twelve months
    monthly_rates: tuple[Rates, ...]

    def estimate(
        self,
        terms: Terms,
        supply: Supply,
        yearly_consumption: Decimal | int,
        *,
        first_supply_month: int = 1,
        conditions: frozenset[Condition] = frozenset(),
    ) -> YearEstimate:
        """Twelve months of a supply that began with a change of supplier."""
        return estimate_year(
            terms=terms,
            supply=supply,
            yearly_consumption=Decimal(yearly_consumption),
            month=self.day,
            rates=self.monthly_rates,
            first_supply_month=first_supply_month,
            conditions=conditions,
            start=Event.SWITCH if first_supply_month == 1 else None,
        )

    def leaves_out_go(self, keys: frozenset[RateKey]) -> bool:
        """With no GO value at all an estimate goes without it, and is a lower bound."""
        return _GO in keys and _GO not in self.latest and Index.GO not in self.curves


def outlook_on(day: date, stored: Rates, forwards: Iterable[Forward] = ()) -> Outlook:
    """Each rate's latest value, held flat, with the forward curve in place of any index that has one."""
    by_key = defaultdict(list)
    for rate in stored:
        if rate.period.start <= day:
            by_key[rate.key].append(rate)
    latest = tuple(rate for history in by_key.values() for rate in _latest(history, day))
    return _outlook(day, latest, tuple(sorted(forwards)))


def _latest(history: list[Rate], day: date) -> list[Rate]:
    """Every bracket of the last value. An old real value is preferred to a newer example."""
    known = [rate for rate in history if rate.status is not Status.EXAMPLE] or history
    last_day = min(day, max(rate.period.last_day for rate in known))
    return [rate for rate in known if rate.period.covers(last_day)]


@lru_cache(maxsize=8)
def _outlook(day: date, latest: tuple[Rate, ...], forwards: tuple[Forward, ...]) -> Outlook:
    """Equal inputs give the same object, which lets pricing reuse its prices between requests."""
    month = month_of(day)
    held = [rate._replace(period=month) for rate in latest]
    by_key = {rate.key: rate for rate in latest}
    flat = Rates(held if _GO in by_key else [*held, Rate(_GO, month, ZERO)])
    curves = {index: curve for index in Index if (curve := _curve(index, forwards, month.start))}
    monthly = [flat] * 12
    for index, curve in curves.items():
        for ahead, point in enumerate(curve):
            values = {RateKey(index.value, band=str(band)): point.value for band in index.bands}
            monthly[ahead] = monthly[ahead].with_indices(month.start, values, source=point.source)
    return Outlook(day, by_key, curves, tuple(monthly))


def _curve(index: Index, forwards: tuple[Forward, ...], first_month: date) -> tuple[Forward, ...]:
    """A point holds until the next, so one a quarter will do. A curve with none in the year is ignored."""
    months = [add_months(first_month, ahead) for ahead in range(12)]
    points = [point for point in forwards if point.index_name == index]
    if not any(point.month in months for point in points):
        return ()
    return tuple(next((each for each in points[::-1] if each.month <= month), points[0]) for month in months)
