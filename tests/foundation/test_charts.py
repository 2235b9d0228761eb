from decimal import Decimal

import pytest
from django.template import Context, Template
from lxml import html

from foundation.charts import Scale


def draw(tag, rows):
    source = "{% load charts %}{% " + tag + " title='Use' unit='kWh' %}"
    return html.fromstring(Template(source).render(Context({"rows": rows, "bands": ["F1", "F2"]})))


def table_of(chart):
    return [[cell.text_content().strip() for cell in row] for row in chart.xpath("//tbody/tr")]


@pytest.mark.parametrize(
    ("values", "ticks"),
    [
        (["230"], ["0", "50", "100", "150", "200", "250"]),
        (["0.143"], ["0", "0,05", "0,1", "0,15"]),
        (["-30", "45"], ["−40", "−20", "0", "20", "40", "60"]),
        (["0"], ["0", "1"]),
    ],
)
def test_the_axis_is_round_and_includes_zero(values, ticks):
    assert [tick["text"] for tick in Scale.spanning(list(map(Decimal, values))).ticks()] == ticks


def test_a_line_marks_its_peak():
    chart = draw("line_chart rows", [("<Jan>", 10), ("Feb", Decimal(40)), ("Mar", None)])

    assert chart.xpath("//polyline/@points") == ["25.00,75.00 75.00,0.00"]
    assert chart.xpath("//circle/@cx") == ["75.00%"]
    assert table_of(chart) == [["<Jan>", "10"], ["Feb Picco", "40"]]


def test_bars_stack_and_estimates_are_marked():
    chart = draw("bar_chart rows series=bands", [("Jan", [10, 30]), ("Feb", [None, 20], True)])

    assert [
        (bar.get("y"), bar.get("height"), "estimated" in bar.get("class")) for bar in chart.iter("rect")
    ] == [
        ("75.00%", "25.00%", False),
        ("0.00%", "75.00%", False),
        ("50.00%", "50.00%", True),
    ]
    assert table_of(chart) == [["Jan", "10", "30", "40"], ["Feb Stimato", "–", "20", "20"]]


@pytest.mark.parametrize("tag", ["line_chart rows", "bar_chart rows series=bands"])
def test_no_figures_draw_nothing(tag):
    assert draw(tag, []).xpath("//svg") == []
