"""Formulas and rate sheets, to and from the rows that thousands of bills share."""

import hashlib
import json
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from billing.models import LineFormula, RateSheet
from pricing.lines import Formula, Input, Origin
from pricing.periods import Period
from pricing.rates import Lookup, Rate, RateKey, Rates, Status


@lru_cache(maxsize=16384)
def freeze_formula(formula: Formula) -> LineFormula:
    inputs = [[name, _number(value), *rest] for name, value, *rest in formula.inputs]
    return LineFormula(id=content_id(formula.text, inputs), text=formula.text, inputs=inputs)


def thaw_formula(row: LineFormula) -> Formula:
    return Formula(
        row.text,
        tuple(
            Input(name, Decimal(value), Origin(origin), Status(status), source)
            for name, value, origin, status, source in row.inputs
        ),
    )


@lru_cache(maxsize=4096)
def freeze_rates(lookups: frozenset[Lookup], rates: Rates) -> RateSheet:
    ordered = sorted(lookups)
    names, answers = [lookup_name(each) for each in ordered], [answer_record(each, rates) for each in ordered]
    return RateSheet(id=content_id(names, answers), lookups=names, answers=answers)


def thaw_rates(sheet: RateSheet) -> Rates:
    return Rates(
        Rate(
            parse_lookup(name).key,
            Period(date.fromisoformat(start), date.fromisoformat(end)),
            Decimal(value),
            Decimal(low),
            None if high is None else Decimal(high),
            Status(status),
            source,
        )
        for name, answer in zip(sheet.lookups, sheet.answers, strict=True)
        for start, end, value, low, high, status, source in answer
    )


@lru_cache(maxsize=16384)
def answer_record(lookup: Lookup, rates: Rates) -> list[list[Any]]:
    return [
        [*map(str, rate.period), *map(_number, (rate.value, rate.low, rate.high)), rate.status, rate.source]
        for rate in rates.answer(lookup)
    ]


def same_figures(answer: list[list[Any]], other: list[list[Any]]) -> bool:
    """Whether two answers price alike, whatever their status and source."""
    return [rate[:-2] for rate in answer] == [rate[:-2] for rate in other]


@lru_cache(maxsize=4096)
def examples_in(sheet: RateSheet) -> list[str]:
    return [
        str(parse_lookup(name).key)
        for name, answer in zip(sheet.lookups, sheet.answers, strict=True)
        if any(rate[-2] == Status.EXAMPLE for rate in answer)
    ]


def lookup_name(lookup: Lookup) -> str:
    return "|".join((lookup.month.isoformat(), *lookup.key))


@lru_cache(maxsize=16384)
def parse_lookup(name: str) -> Lookup:
    month, *key = name.split("|")
    return Lookup(RateKey(*key), date.fromisoformat(month))


def store_new(model: type[LineFormula | RateSheet], rows: Iterable[Any]) -> None:
    by_id = {row.id: row for row in rows}
    stored = set(model.objects.filter(id__among=by_id).values_list("id", flat=True))
    # In order of id, so that two workers adding the same rows cannot deadlock.
    model.objects.bulk_create([by_id[each] for each in sorted(by_id.keys() - stored)], ignore_conflicts=True)


def content_id(*content: Any) -> int:
    return int.from_bytes(hashlib.blake2b(json.dumps(content).encode(), digest_size=8).digest(), signed=True)


def _number(value: Decimal | None) -> str | None:
    return None if value is None else format(value.normalize(), "f")
