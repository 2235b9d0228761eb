from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django import forms
from django.template import Context, Template
from django.utils import translation


def render(source, value, language):
    with translation.override(language):
        context = Context({"value": value, "april": date(2026, 4, 1)})
        return Template("{{ " + source + " }}").render(context).replace("\xa0", " ")


@pytest.mark.parametrize("language", ["it", "en"])
@pytest.mark.parametrize(
    ("source", "value", "expected"),
    [
        ("value|euro", Decimal("1059.045"), "1.059,05 €"),
        ("value|euro", Decimal("-12"), "−12,00 €"),
        ("value|euro", Decimal("-0.001"), "0,00 €"),
        ("value|euro", None, "–"),
        ("value|signed_euro", "3.5", "+3,50 €"),
        ("value|number", Decimal("2700.500"), "2.700,5"),
        ("value|number", 0, "0"),
        ("value|number:0", 1000, "1.000"),
        ("value|quantity:'kWh'", 100, "100 kWh"),
        ("value|unit_price:'kWh'", Decimal("0.1234"), "0,123400 €/kWh"),
        ("value|percent", Decimal("0.225"), "22,5%"),
        ("value|period:april", date(2026, 3, 1), "01/03/2026 – 31/03/2026"),
        ("value|short_date", datetime(2026, 3, 4, 23, 30, tzinfo=UTC), "05/03/2026"),
        ("value|date_time", datetime(2026, 7, 4, 12, 30, tzinfo=UTC), "04/07/2026 14:30"),
        ("value", date(2026, 3, 5), "05/03/2026"),
        ("value", Decimal("1.5"), "1,5"),
    ],
)
def test_figures_are_italian_in_both_languages(source, value, expected, language):
    assert render(source, value, language) == expected


def test_month_names_follow_the_language():
    assert render("value|long_date", date(2026, 3, 5), "it") == "5 marzo 2026"
    assert render("value|month_name", date(2026, 3, 5), "en") == "March 2026"


def test_an_english_form_reads_the_day_first():
    with translation.override("en"):
        assert forms.DateField().clean("05/03/2026") == date(2026, 3, 5)
