"""Dated index values, regulated components and taxes, held in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from pricing.bands import Band
from pricing.errors import PricingError
from pricing.money import ZERO
from pricing.periods import Period, add_months, month_of

_PUBLISHED_UP_TO = 200_000  # Portale Offerte's gas brackets stop here


class Status(StrEnum):
    PUBLISHED = "published"
    PROVISIONAL = "provisional"
    EXAMPLE = "example"


class Index(StrEnum):
    PUN = "PUN"
    PSV = "PSV"
    GO = "GO"

    @property
    def bands(self) -> tuple[str, ...]:
        return (Band.F0, Band.F1, Band.F2, Band.F3) if self is Index.PUN else ("",)


class RateKey(NamedTuple):
    """What a rate is and whom it is for. An empty field means everyone."""

    name: str
    basis: str = ""
    customer_class: str = ""
    territory: str = ""
    meter_class: str = ""
    band: str = ""

    def __str__(self) -> str:
        details = ", ".join(filter(None, self[1:]))
        return f"{self.name} ({details})" if details else self.name


class Rate(NamedTuple):
    key: RateKey
    period: Period
    value: Decimal
    low: Decimal = ZERO  # the consumption bracket, if the rate has brackets
    high: Decimal | None = None
    status: Status = Status.PUBLISHED
    source: str = ""


class Lookup(NamedTuple):
    """A question put to the rates. A price can change only if the answer to one of its lookups does."""

    key: RateKey
    month: date


class MissingRate(PricingError):
    def __init__(self, key: RateKey, period: Period) -> None:
        super().__init__(key, period)
        self.key = key
        self.period = period

    def __str__(self) -> str:
        return f"no value for {self.key} in {self.period}"


class Rates:
    """An immutable set of rates. Prices are cached by its identity, so build it once and pass it around."""

    def __init__(self, rates: Iterable[Rate]) -> None:
        by_key = defaultdict(list)
        for rate in rates:
            by_key[rate.key].append(rate)
        self._by_key = {
            key: sorted(found, key=lambda rate: (rate.low, rate.period)) for key, found in by_key.items()
        }

    def __iter__(self) -> Iterator[Rate]:
        return (rate for found in self._by_key.values() for rate in found)

    def history(self, key: RateKey) -> list[Rate]:
        return list(self._by_key.get(key, ()))

    def answer(self, lookup: Lookup) -> tuple[Rate, ...]:
        """Every rate under the key that holds for some of the month, cut to that month."""
        month = month_of(lookup.month)
        return tuple(
            rate._replace(period=shared)
            for rate in self._by_key.get(lookup.key, ())
            if (shared := rate.period.overlap(month))
        )

    def with_indices(
        self,
        month: date,
        values: Mapping[RateKey, Decimal],
        *,
        source: str,
        status: Status = Status.PROVISIONAL,
    ) -> "Rates":
        """A copy in which these index values replace the month's."""
        period = month_of(month)
        copy = Rates(())
        copy._by_key = self._by_key | {
            key: [
                *(rate for rate in self.history(key) if not rate.period.overlap(period)),
                Rate(key, period, value, status=status, source=source),
            ]
            for key, value in values.items()
        }
        return copy


class RateReader:
    """Reads rates for periods inside one month, and remembers what it asked."""

    def __init__(self, rates: Rates) -> None:
        self._rates = rates
        self.lookups: set[Lookup] = set()
        self.last_brackets: list[Rate] = []  # of the scales that have an end

    def over(self, key: RateKey, period: Period) -> list[Rate]:
        """The rates that cover the period, each cut to it: one for each bracket and change of value."""
        found = [
            rate._replace(period=shared)
            for rate in self._ask(key, period.month)
            if (shared := rate.period.overlap(period))
        ]
        edges = sorted({*period, *(edge for rate in found for edge in rate.period)})
        for start, end in pairwise(edges):
            scale = [rate for rate in found if rate.period.covers(start)]
            if not _is_whole(scale):
                raise MissingRate(key, Period(start, end))
            if scale[-1].high:
                self.last_brackets.append(scale[-1])
        return found

    def on(self, key: RateKey, day: date) -> list[Rate]:
        """The brackets in force on one day, which must have no end."""
        scale = self.over(key, Period.through(day, day))
        if scale[-1].high:
            raise MissingRate(key, scale[-1].period)
        return scale

    def latest(self, key: RateKey, period: Period) -> Rate:
        """The month's value or, failing that, the last one before it."""
        month = period.month
        earliest = min((rate.period.start for rate in self._rates.history(key)), default=date.max)
        while month >= earliest:
            if found := self._ask(key, month):
                return found[-1]
            month = add_months(month, -1)
        raise MissingRate(key, month_of(period.start))

    def _ask(self, key: RateKey, month: date) -> tuple[Rate, ...]:
        lookup = Lookup(key, month)
        self.lookups.add(lookup)
        return self._rates.answer(lookup)


def _is_whole(scale: list[Rate]) -> bool:
    """Whether the brackets run from zero, without a hole, at least as far as open data publishes them."""
    edges = [ZERO, *(rate.high for rate in scale)]
    return [rate.low for rate in scale] == edges[:-1] and (edges[-1] is None or edges[-1] >= _PUBLISHED_UP_TO)
