from datetime import date

import pytest

from intake.dates import parse_date, parse_month
from intake.errors import BadValue


@pytest.mark.parametrize(
    "typed",
    [
        "01/02/2025",
        "1.2.25",
        "2025-02-01",
        "20250201",
        "01/02/2025 00:00",
        "1° febbraio 2025",
        "1-feb-25",
        "45689",
    ],
)
def test_the_day_comes_before_the_month(typed):
    assert parse_date(typed) == date(2025, 2, 1)


@pytest.mark.parametrize(
    "typed", ["nov-25", "Novembre 2025", "2025-11", "202511", "11/2025", "01/11/2025", "30/11/2025", "45962"]
)
def test_months(typed):
    assert parse_month(typed) == date(2025, 11, 1)


@pytest.mark.parametrize("typed", ["12/31/2025", "29/02/2025", "2025", "01/01/9999", "ieri"])
def test_what_is_not_a_date(typed):
    with pytest.raises(BadValue, match="not a date"):
        parse_date(typed)


@pytest.mark.parametrize("typed", ["11/25", "25-nov", "2026-11-25", "2025-13"])
def test_a_month_is_not_guessed(typed):
    with pytest.raises(BadValue, match="not a month"):
        parse_month(typed)
