"""Exclusion constraints that need no btree_gist, which the embedded PostgreSQL lacks."""

from django.contrib.postgres.fields import (
    BigIntegerRangeField,
    DateRangeField,
    DecimalRangeField,
    RangeOperators,
)
from django.db.models import BigIntegerField, F, Func, TextField, Value
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast

Comparison = tuple[Combinable, str]


def same_id(field: str) -> Comparison:
    return _same_number(F(field))


def same_text(*fields: str) -> Comparison:
    texts = (Cast(field, TextField()) for field in fields)
    # Keywords in alphabetical order, as migrations write them: Django compares them in order.
    joined = Func(*texts, arg_joiner=" || '|' || ", output_field=TextField(), template="(%(expressions)s)")
    return _same_number(Func(joined, Value(0), function="hashtextextended", output_field=BigIntegerField()))


def _same_number(number: Combinable) -> Comparison:
    point = Func(number, number, Value("[]"), function="int8range", output_field=BigIntegerRangeField())
    return point, RangeOperators.OVERLAPS


def overlapping_days(start: str, end: str, *, end_included: bool = False) -> Comparison:
    bounds = Value("[]" if end_included else "[)")
    days = Func(F(start), F(end), bounds, function="daterange", output_field=DateRangeField())
    return days, RangeOperators.OVERLAPS


def overlapping_numbers(low: str, high: str) -> Comparison:
    numbers = Func(F(low), F(high), function="numrange", output_field=DecimalRangeField())
    return numbers, RangeOperators.OVERLAPS
