"""A unit price with the days, band and bracket that it applies to, before any quantity is known.

Prices are the same for many customers, so they are worked out once and cached.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from pricing.bands import Band
from pricing.lines import Formula, Group, Input, Origin
from pricing.money import ZERO, six_places
from pricing.periods import Period
from pricing.rates import Lookup, MissingRate, Rate, RateKey, RateReader
from pricing.supply import STANDARD_PCS

LOSS_FACTOR = RateKey("perdite_BT", "ratio")


class Basis(StrEnum):
    ENERGY = "energy"  # €/kWh
    VOLUME = "volume"  # €/Smc
    FIXED = "fixed"  # €/year
    POWER = "power"  # €/kW/year


class Measure(Enum):
    """Which consumption a price multiplies."""

    METERED = auto()
    PEAK = auto()
    OFF_PEAK = auto()
    TAXABLE = auto()  # after the residents' excise exemption


class Counter(Enum):
    """The running total that a bracket is measured on."""

    MONTH = auto()
    CALENDAR_YEAR = auto()
    SUPPLY_YEAR = auto()


class Bracket(NamedTuple):
    low: Decimal
    high: Decimal | None
    counter: Counter
    restart_date: date | None = None  # when the count starts again inside the month

    @classmethod
    def between(cls, low: Decimal, high: Decimal | None, counter: Counter) -> "Bracket | None":
        return None if low == ZERO and high is None else cls(low, high, counter)


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Price:
    code: str
    label: str = ""
    group: Group
    basis: Basis
    period: Period
    value: Decimal
    formula: Formula
    band: Band | None = None
    bracket: Bracket | None = None
    measure: Measure = Measure.METERED

    def with_losses(self, reader: RateReader) -> Iterator["Price"]:
        for loss in reader.over(LOSS_FACTOR, self.period):
            formula = self.formula.within("$ × (1 + {λ})", Input.of("λ", loss))
            yield replace(self, value=self.value * (1 + loss.value), formula=formula, period=loss.period)

    def at_local_pcs(self, pcs: Decimal) -> "Price":
        if pcs == STANDARD_PCS:
            return self
        inputs = Input("PCS", pcs, Origin.SUPPLY), Input("PCS₀", STANDARD_PCS, Origin.REGULATED)
        formula = self.formula.within("$ × {PCS} / {PCS₀}", *inputs)
        return replace(self, value=self.value * pcs / STANDARD_PCS, formula=formula)


class PriceList(NamedTuple):
    prices: tuple[Price, ...]
    lookups: frozenset[Lookup]
    last_brackets: tuple[Rate, ...]

    @classmethod
    def of(cls, prices: Iterable[Price], reader: RateReader) -> "PriceList":
        rounded = tuple(replace(price, value=six_places(price.value)) for price in prices)
        return cls(rounded, frozenset(reader.lookups), tuple(reader.last_brackets))

    def check_reaches(self, quantity: Decimal) -> None:
        for rate in self.last_brackets:
            if rate.high and quantity > rate.high:
                raise MissingRate(rate.key, rate.period)


def published_prices(
    key: RateKey,
    group: Group,
    basis: Basis,
    period: Period,
    reader: RateReader,
    counter: Counter = Counter.CALENDAR_YEAR,
) -> Iterator[Price]:
    """A regulated rate passed on as it is: a price for each of its brackets and values."""
    for rate in reader.over(key, period):
        yield Price(
            code=key.name,
            group=group,
            basis=basis,
            period=rate.period,
            value=rate.value,
            formula=Formula.of(Input.of(key.name, rate)),
            bracket=Bracket.between(rate.low, rate.high, counter),
        )
