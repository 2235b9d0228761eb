from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from foundation import charts

register = template.Library()


@register.inclusion_tag("components/line_chart.html")
def line_chart(
    points: Iterable[Sequence[Any]], *, title: str, unit: str, places: int | None = None
) -> dict[str, Any]:
    """A line through (label, value) pairs, with its peak marked. Pairs with no value are left out."""
    rows = [charts.Point(label, value) for label, value in points if value is not None]
    drawing = charts.draw_line(rows) if rows else {}
    return {"rows": rows, "title": title, "unit": unit, "places": places, **drawing}


@register.inclusion_tag("components/bar_chart.html")
def bar_chart(
    bars: Iterable[Sequence[Any]], *, series: Sequence[str], title: str, unit: str, places: int | None = None
) -> dict[str, Any]:
    """Stacked bars from (label, values) or (label, values, estimated)."""
    rows = [charts.Bar(*bar) for bar in bars]
    drawing = charts.draw_bars(rows) if rows else {}
    return {
        "rows": [(bar, charts.total(bar)) for bar in rows],
        "series": [(name, charts.colour(n)) for n, name in enumerate(series)],
        "has_estimates": any(bar.estimated for bar in rows),
        "title": title,
        "unit": unit,
        "places": places,
        **drawing,
    }


@register.inclusion_tag("components/share_strip.html")
def share_strip(shares: Sequence[tuple[str, Decimal]]) -> dict[str, Any]:
    """The parts of a whole, from (name, value) pairs, with each one's percentage listed beneath."""
    return {"segments": charts.draw_shares(shares)}


@register.inclusion_tag("components/swing_bar.html")
def swing_bar(value: Decimal, among: Sequence[Decimal]) -> dict[str, Any]:
    """A picture of a rise or a fall that the page states beside it."""
    return {"rises": value > 0, **charts.draw_swing(value, among)}


@register.simple_tag
def spark_bars(bars: Sequence[tuple[Decimal, bool]], slots: int = 12) -> str:
    """A trend from (value, estimated) pairs, beside a link to its figures. No template: home draws many."""
    shown = bars[-slots:]
    boxes = charts.draw_spark([value for value, _ in shown], slots) if shown else []
    marks = format_html_join(
        "",
        '<rect class="chart__bar{dashed}" x="{x}%" y="{y}%" width="{width}%" height="{height}%" rx="2"/>',
        (
            {"dashed": " chart__bar--estimated" if estimated else "", **box}
            for box, (_, estimated) in zip(boxes, shown, strict=True)
        ),
    )
    return format_html('<svg class="spark" aria-hidden="true">{}</svg>', marks)
