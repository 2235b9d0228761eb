from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from intake.numbers import AmbiguousNumber, NotANumber, parse_number


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("0,123", "0.123"),
        ("1234.567", "1234.567"),
        ("1.234.567", "1234567"),
        ("1\u00a0234,5 €", "1234.5"),
        ("−0,01", "-0.01"),
        (",5", "0.5"),
        ("7E-05", "0.00007"),
        ("000004007", "4007"),
    ],
)
def test_spellings(typed, expected):
    assert parse_number(typed) == Decimal(expected)


@given(st.decimals(min_value=-(10**9), max_value=10**9, places=2))
def test_both_conventions_round_trip(number):
    english = f"{number:,f}"
    assert parse_number(english) == parse_number(english.translate(str.maketrans(",.", ".,"))) == number


def test_three_digits_after_a_lone_mark_need_a_convention():
    with pytest.raises(AmbiguousNumber):
        parse_number("1.234")
    assert parse_number("1.234", decimal_mark=",") == 1234
    assert parse_number("1.234", decimal_mark=".") == Decimal("1.234")


@pytest.mark.parametrize("typed", ["", "NaN", "Infinity", "1_000", "1,2,3", "12 34", "1e99", "-", ".", "1O"])
def test_what_is_not_a_number(typed):
    with pytest.raises(NotANumber):
        parse_number(typed)
