"""Values so far from their neighbours that a unit or a decimal comma is probably wrong."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from pricing.rates import Rate
from tariffs.models import SourcedValue

_TIMES = 6
# Well above any month on record; they catch €/MWh even where there is no neighbour.
_CEILINGS = {"PUN": Decimal(1), "PSV": Decimal(4), "GO": Decimal("0.05")}
# Small yearly amounts, such as ST and VR, swing widely as a matter of course.
_PETTY_YEARLY_AMOUNT = Decimal(5)


class Unusual(NamedTuple):
    value: SourcedValue
    usual: Decimal


def unusual_among(values: Iterable[SourcedValue], stored: Iterable[SourcedValue]) -> Iterator[Unusual]:
    """A value that passes becomes a neighbour, so a long series may drift but not jump."""
    series: dict[object, list[Rate]] = defaultdict(list)
    for rate in (each.as_rate() for each in stored):
        series[rate.key, rate.low].append(rate)

    def neighbours(value: SourcedValue) -> list[Rate]:
        rate = value.as_rate()
        known = [each for each in series[rate.key, rate.low] if each.value]
        return sorted(known, key=lambda each: _days_apart(rate, each))[:3]

    def remoteness(value: SourcedValue) -> int:
        return min((_days_apart(value.as_rate(), each) for each in neighbours(value)), default=0)

    for value in sorted(values, key=remoteness):
        rate = value.as_rate()
        if (usual := _usual_instead_of(rate, neighbours(value))) is not None:
            yield Unusual(value, usual)
        else:
            series[rate.key, rate.low].append(rate)


def _days_apart(one: Rate, other: Rate) -> int:
    return max((one.period.start - other.period.end).days, (other.period.start - one.period.end).days, -1)


def _usual_instead_of(rate: Rate, neighbours: Sequence[Rate]) -> Decimal | None:
    size = abs(rate.value)
    ceiling = _CEILINGS.get(rate.key.name)
    if not neighbours:
        return ceiling if ceiling and size > ceiling else None
    if ceiling and not 0 < rate.value <= ceiling:
        return neighbours[0].value
    sizes = [abs(each.value) for each in neighbours]
    if not size or (rate.key.basis == "fixed" and max(size, *sizes) < _PETTY_YEARLY_AMOUNT):
        return None
    return None if any(each / _TIMES < size < each * _TIMES for each in sizes) else neighbours[0].value
