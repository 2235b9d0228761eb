from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import TypeVar

from django.db import transaction

from pricing.periods import Period, add_months
from pricing.rates import Index, Status
from tariffs.models import Component, IndexValue, SourcedValue, Tax

Row = TypeVar("Row", bound=SourcedValue)

_SOURCE = "Esempio"
_EXAMPLE_GO = Decimal("0.0012")  # €/kWh; no GO index ships


@transaction.atomic
def add_example_rates(*, since: date, today: date) -> None:
    """Give each month that has no value a copy of the nearest one, labelled as an example.

    Indices go up to last month, since they are known only afterwards; the rest goes two months ahead.
    """
    this_month = today.replace(day=1)
    if not IndexValue.objects.filter(index=Index.GO).exists():
        IndexValue.objects.create(
            index=Index.GO, month=since, value=_EXAMPLE_GO, status=Status.EXAMPLE, source=_SOURCE
        )

    indices = []
    for gap, rows in _gaps(list(IndexValue.objects.all()), Period(since, this_month)):
        indices += [_example(row, month=days.start) for days in gap.by_month() for row in rows]
    IndexValue.objects.bulk_create(indices)

    ahead = Period(since, add_months(this_month, 3))
    Component.objects.bulk_create(_dated_examples(list(Component.objects.all()), ahead))
    Tax.objects.bulk_create(_dated_examples(list(Tax.objects.all()), ahead))


def _dated_examples(stored: Sequence[Row], wanted: Period) -> list[Row]:
    return [
        _example(row, first_date=gap.start, last_date=gap.last_day)
        for gap, rows in _gaps(stored, wanted)
        for row in rows
    ]


def _gaps(stored: Sequence[Row], wanted: Period) -> Iterator[tuple[Period, list[Row]]]:
    """Each run of months without a value, and the rows (one a bracket) that are nearest to it."""
    for _, group in groupby(sorted(stored, key=lambda row: row.key), key=lambda row: row.key):
        yield from _gaps_of_one_rate(list(group), wanted)


def _gaps_of_one_rate(rows: list[Row], wanted: Period) -> Iterator[tuple[Period, list[Row]]]:
    periods = sorted({row.period for row in rows})
    for is_covered, run in groupby(wanted.by_month(), key=lambda month: any(map(month.overlap, periods))):
        if not is_covered:
            months = list(run)
            gap = Period(months[0].start, months[-1].end)
            nearest = next((each for each in reversed(periods) if each.start < gap.start), periods[0])
            yield gap, [row for row in rows if row.period == nearest]


def _example(row: Row, **dates: date) -> Row:
    return row.altered_copy(status=Status.EXAMPLE, source=_SOURCE, note=f"Copied from {row.period}", **dates)
