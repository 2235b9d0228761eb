from collections.abc import Iterable, Sequence
from typing import Any

from django import template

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
