"""Typed access to named values, shared by table rows and XML elements."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Generic, TypeVar

from intake.dates import parse_date, parse_month
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop

Key = TypeVar("Key")
Value = TypeVar("Value")


@lru_cache(maxsize=4096)
def fold(words: str) -> str:
    """What is left of a name without case, accents, spaces and punctuation."""
    return re.sub(r"[^a-z0-9<>]", "", unicodedata.normalize("NFKD", words.lower().replace("€", "eur")))


class Choices(Generic[Value]):
    """A closed set of values, each known by its own name and by its aliases."""

    def __init__(self, aliases: Mapping[Value, tuple[str, ...]]) -> None:
        self._expected = ", ".join(str(value) for value in aliases)
        self._values = {
            fold(name): value for value, names in aliases.items() for name in (str(value), *names)
        }

    def __call__(self, typed: str) -> Value:
        try:
            return self._values[fold(typed)]
        except KeyError:
            raise BadValue(
                gettext_noop("“%(value)s” is not one of: %(expected)s"), value=typed, expected=self._expected
            ) from None


YES_OR_NO = Choices({True: ("yes", "y", "sì", "s", "vero", "x", "1"), False: ("no", "n", "falso", "0")})


class Record(ABC):
    """Every failure is an `UnreadableFile` that names the file, the row and the column."""

    __slots__ = ()

    @abstractmethod
    def text(self, name: str) -> str:
        """The trimmed value; empty if there is none."""

    @abstractmethod
    def number(self, name: str) -> Decimal: ...

    @abstractmethod
    def problem(self, name: str, cause: BadValue) -> Problem: ...

    def refusal(self, name: str, template: str, /, **details: object) -> UnreadableFile:
        return UnreadableFile([self.problem(name, BadValue(template, **details))])

    def parse(self, name: str, parser: Callable[[str], Value]) -> Value:
        """A value that must be there, through any parser that raises `BadValue`."""
        if not (text := self.text(name)):
            raise self.refusal(name, gettext_noop("the value is missing"))
        try:
            return parser(text)
        except BadValue as cause:
            raise UnreadableFile([self.problem(name, cause.with_traceback(None))]) from None

    def optional(self, name: str, parser: Callable[[str], Value]) -> Value | None:
        return self.parse(name, parser) if self.text(name) else None

    def day(self, name: str) -> date:
        return self.parse(name, parse_date)

    def month(self, name: str) -> date:
        return self.parse(name, parse_month)

    def quantity(self, name: str) -> Decimal:
        """A number that cannot be negative."""
        if (number := self.number(name)) < 0:
            raise self.refusal(name, gettext_noop("“%(value)s” cannot be negative"), value=self.text(name))
        return number

    def optional_quantity(self, name: str) -> Decimal | None:
        return self.quantity(name) if self.text(name) else None

    def optional_choice(self, name: str, choices: "Choices[Value]", default: Value) -> Value:
        return self.parse(name, choices) if self.text(name) else default

    def whole_number(self, name: str) -> int:
        if (number := self.quantity(name)) % 1:
            raise self.refusal(name, gettext_noop("“%(value)s” is not a whole number"), value=self.text(name))
        return int(number)

    def optional_whole_number(self, name: str) -> int | None:
        return self.whole_number(name) if self.text(name) else None


class Agreeing(dict[Key, Value]):
    """Values by key. Files may repeat a value, but not contradict it."""

    def add(self, key: Key, value: Value, *, record: Record, name: str) -> None:
        if self.setdefault(key, value) != value:
            raise record.refusal(
                name, gettext_noop("an earlier row gives a different value for the same thing")
            )
