"""Where the marks of a chart go, as percentages of the plot: it stretches while its text does not."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise
from math import ceil, floor
from typing import Any, NamedTuple

from foundation.formatting import number

PHONE_LABELS = 4
SERIES_COLOURS = 5


class Point(NamedTuple):
    label: str
    value: Decimal


class Bar(NamedTuple):
    """One value for each series, or None where the bar has none."""

    label: str
    values: Sequence[Decimal | None]
    estimated: bool = False


@dataclass(frozen=True)
class Scale:
    """A value axis that includes zero and ends on round numbers."""

    low: Decimal
    high: Decimal
    step: Decimal

    @classmethod
    def spanning(cls, values: Sequence[Decimal]) -> "Scale":
        low, high = min(Decimal(0), *values), max(Decimal(0), *values)
        rough = (high - low) / 5 or Decimal(1)
        steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in ("1", "2", "2.5", "5", "10"))
        step = next(step for step in steps if step >= rough)
        bottom = floor(low / step) * step
        return cls(bottom, max(ceil(high / step) * step, bottom + step), step)

    def y(self, value: Decimal) -> float:
        return float((self.high - value) / (self.high - self.low)) * 100

    def ticks(self) -> list[dict[str, str]]:
        values = (self.low + n * self.step for n in range(int((self.high - self.low) / self.step) + 1))
        return [{"y": _svg(self.y(value)), "text": number(value)} for value in values]


def draw_line(points: Sequence[Point]) -> dict[str, Any]:
    values = [_decimal(point.value) for point in points]
    scale = Scale.spanning(values)
    xs = _centres(len(points))
    line = " ".join(f"{_svg(x)},{_svg(scale.y(value))}" for x, value in zip(xs, values, strict=True))
    zero = _svg(scale.y(Decimal(0)))
    peak = values.index(max(values))
    return {
        "ticks": scale.ticks(),
        "labels": _labels([point.label for point in points]),
        "line": line,
        "area": f"{_svg(xs[0])},{zero} {line} {_svg(xs[-1])},{zero}",
        "peak": {
            "point": points[peak],
            "x": _svg(xs[peak]),
            "y": _svg(scale.y(values[peak])),
            "anchor": "start" if xs[peak] < 35 else "end" if xs[peak] > 65 else "middle",
        },
    }


def draw_bars(bars: Sequence[Bar]) -> dict[str, Any]:
    stacks = [_stack(bar) for bar in bars]
    scale = Scale.spanning([Decimal(0), *(edge for stack in stacks for _, *edges in stack for edge in edges)])
    width = min(70 / len(bars), 12)
    return {
        "ticks": scale.ticks(),
        "labels": _labels([bar.label for bar in bars]),
        "segments": [
            {
                "bar": bar,
                "value": bar.values[series],
                "colour": colour(series),
                "x": _svg(x - width / 2),
                "y": _svg(scale.y(top)),
                "width": _svg(width),
                "height": _svg(scale.y(bottom) - scale.y(top)),
            }
            for bar, stack, x in zip(bars, stacks, _centres(len(bars)), strict=True)
            for series, bottom, top in stack
        ],
    }


def draw_shares(shares: Sequence[tuple[str, Decimal]]) -> list[dict[str, Any]]:
    """Segments that fill a strip. There are none unless the values are parts of a whole."""
    values = [_decimal(value) for _, value in shares]
    if not any(values) or min(values) < 0:
        return []
    edges = pairwise(edge / sum(values) for edge in accumulate(values, initial=Decimal(0)))
    return [
        {
            "name": name,
            "share": end - start,
            "colour": colour(series),
            "x": _svg(float(start) * 100),
            "width": _svg(float(end - start) * 100),
        }
        for series, ((name, _), (start, end)) in enumerate(zip(shares, edges, strict=True))
    ]


def draw_swing(value: Decimal, among: Sequence[Decimal]) -> dict[str, str]:
    """A bar to the left or right of the middle, on a scale that the largest of `among` fills."""
    width = float(abs(value) / (max(map(abs, among)) or 1)) * 50
    width = max(width, 0.6) if value else 0
    return {"x": _svg(50 if value > 0 else 50 - width), "width": _svg(width)}


def draw_spark(values: Sequence[Decimal], slots: int) -> list[dict[str, str]]:
    """Bars that end at the right edge, however few."""
    top = max(values) or 1
    heights = [max(float(value / top) * 100, 3) for value in values]
    return [
        {
            "x": _svg(x - 40 / slots),
            "y": _svg(100 - height),
            "width": _svg(80 / slots),
            "height": _svg(height),
        }
        for x, height in zip(_centres(slots)[-len(values) :], heights, strict=True)
    ]


def colour(series: int) -> int:
    return series % SERIES_COLOURS + 1


def total(bar: Bar) -> Decimal:
    return sum(map(_decimal, bar.values), Decimal(0))


def _stack(bar: Bar) -> list[tuple[int, Decimal, Decimal]]:
    """Series, bottom and top of each segment. Negative values hang below zero."""
    above = below = Decimal(0)
    segments = []
    for series, value in enumerate(map(_decimal, bar.values)):
        if value > 0:
            segments.append((series, above, above + value))
            above += value
        elif value < 0:
            segments.append((series, below + value, below))
            below += value
    return segments


def _labels(texts: Sequence[str]) -> list[dict[str, Any]]:
    """As many as fit a wide plot; those marked minor drop out on a phone."""
    stride = ceil(len(texts) / (PHONE_LABELS * 3))
    shown = list(zip(texts, _centres(len(texts)), strict=True))[::stride]
    phone_stride = ceil(len(shown) / PHONE_LABELS)
    return [{"text": text, "x": _svg(x), "minor": n % phone_stride > 0} for n, (text, x) in enumerate(shown)]


def _centres(count: int) -> list[float]:
    return [(n + 0.5) * 100 / count for n in range(count)]


def _decimal(value: Decimal | None) -> Decimal:
    return Decimal(str(value or 0))


def _svg(position: float) -> str:
    # As text, or the template would write it with a decimal comma.
    return f"{position:.2f}"
