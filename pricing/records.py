"""Pricing's dataclasses to and from plain JSON values, with decimals as strings and defaults left out."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from datetime import date
from decimal import Decimal, InvalidOperation
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from pricing.errors import InvalidInput
from pricing.periods import Period

T = TypeVar("T")

_LARGEST = Decimal(10) ** 9
_types_of = cache(get_type_hints)


def to_record(instance: Any) -> dict[str, Any]:
    return {
        name: _plain(value)
        for name, default in _defaults(instance.__class__)
        if (value := getattr(instance, name)) != default
    }


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(field.name, field.default) for field in fields(kind)]


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return value.isoformat() if isinstance(value, date) else value


def from_record(kind: type[T], record: Any) -> T:
    if not isinstance(record, Mapping):
        raise InvalidInput(f"expected an object with named values, not {record!r}")
    known = {field.name: field for field in fields(kind)}  # type: ignore[arg-type]
    if unknown := sorted(record.keys() - known.keys()):
        raise InvalidInput(f"unknown field {unknown[0]!r}; the fields are: {', '.join(known)}")
    for name, field in known.items():
        if name not in record and field.default is MISSING:
            raise InvalidInput(f"{name} is missing")
    types = _types_of(kind)  # type: ignore[arg-type]
    return kind(**{name: read_value(types[name], value, name) for name, value in record.items()})


def read_value(kind: Any, value: Any, name: str) -> Any:
    if isinstance(kind, UnionType):
        if value is None:
            return None
        kind = next(each for each in get_args(kind) if each is not NoneType)
    if kind is Decimal:
        return _decimal(value, name)
    if kind is date:
        return _date(value, name)
    if kind is Period:
        return Period(*(_date(each, name) for each in value))
    if get_origin(kind) is tuple:
        return tuple(read_value(each, item, name) for each, item in zip(get_args(kind), value, strict=True))
    if issubclass(kind, Enum):
        if value not in list(kind):
            raise InvalidInput(f"{name} is {value!r}; use one of: {', '.join(each.value for each in kind)}")
        return kind(value)
    if type(value) is not kind:
        expected = {bool: "true or false", int: "a whole number", str: "text", dict: "an object"}[kind]
        raise InvalidInput(f"{name} must be {expected}, not {value!r}")
    return value


def _decimal(value: Any, name: str) -> Decimal:
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        raise InvalidInput(f"{name} must be a number with a decimal point, not {value!r}") from None
    if not number.is_finite() or abs(number) >= _LARGEST:
        raise InvalidInput(f"{name} is out of range: {value}")
    return number


def _date(value: Any, name: str) -> date:
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        raise InvalidInput(f"{name} must be a date written YYYY-MM-DD, not {value!r}") from None
