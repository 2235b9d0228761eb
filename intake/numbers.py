"""Numbers written the Italian way (1.234,56) or the English way (1,234.56)."""

import re
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

from intake.errors import BadValue, gettext_noop

DecimalMark = Literal[",", "."]

LONGEST_NUMBER = 40
LARGEST_NUMBER = Decimal(10) ** 15

_SIGNS_AND_SPACES = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")
_PLAIN_DIGITS = re.compile(r"[0-9]{1,15}")
_SPACED_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}([ '][0-9]{3})+([.,][0-9]+)?")
_EXPONENT = r"(?:[eE][+-]?[0-9]{1,2})?"
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    ",": re.compile(rf"[+-]?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:\.[0-9]{{3}})+|(?=,))(?:,[0-9]+)?{_EXPONENT}"),
    ".": re.compile(rf"[+-]?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:,[0-9]{{3}})+|(?=\.))(?:\.[0-9]+)?{_EXPONENT}"),
}


class NotANumber(BadValue):
    def __init__(self, value: str) -> None:
        super().__init__(gettext_noop("“%(value)s” is not a number"), value=value)


class AmbiguousNumber(BadValue):
    def __init__(self, value: str) -> None:
        super().__init__(
            gettext_noop("“%(value)s” is ambiguous: write %(whole)s, or %(fraction)s if these are decimals"),
            value=value,
            whole=re.sub(r"[.,]", "", value),
            fraction=f"{value}0",
        )


def parse_number(typed: str, *, decimal_mark: DecimalMark | None = None) -> Decimal:
    """Either spelling. `decimal_mark` only settles the one shape that fits both, such as 1.234."""
    if _PLAIN_DIGITS.fullmatch(typed):
        return Decimal(typed)
    text = _tidy(typed)
    marks = _possible_marks(text)
    if not marks:
        raise NotANumber(typed)
    if len(marks) == 1 or ("," not in text and "." not in text):
        decimal_mark = marks[0]
    elif decimal_mark is None:
        raise AmbiguousNumber(text)
    number = Decimal(
        text.replace(".", "").replace(",", ".") if decimal_mark == "," else text.replace(",", "")
    )
    if abs(number) >= LARGEST_NUMBER:
        raise NotANumber(typed)
    return number


def decimal_mark_shown_by(typed: str) -> DecimalMark | None:
    """The convention that this text proves, if it proves one."""
    marks = _possible_marks(_tidy(typed))
    return marks[0] if len(marks) == 1 else None


def to_six_decimals(price: Decimal) -> Decimal:
    return price.quantize(Decimal("0.000001"), ROUND_HALF_UP)


def _tidy(typed: str) -> str:
    text = typed.translate(_SIGNS_AND_SPACES).strip("€ \t\r\n")
    return re.sub("[ ']", "", text) if _SPACED_THOUSANDS.fullmatch(text) else text


def _possible_marks(text: str) -> list[DecimalMark]:
    if len(text) > LONGEST_NUMBER:
        return []
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)]
