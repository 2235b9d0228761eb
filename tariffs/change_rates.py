"""The one way in which index values, components and taxes change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import transaction
from simple_history.utils import bulk_create_with_history

from foundation.locks import lock_by_name
from pricing.periods import DAY, Period
from pricing.rates import RateKey, Status
from tariffs.models import TABLES, DatedValue, SourcedValue
from tariffs.queries import AS_LOADED
from tariffs.signals import rates_changed, usage_asked
from tariffs.unusual import Unusual, unusual_among

_FIRMNESS = (Status.EXAMPLE, Status.PROVISIONAL, Status.PUBLISHED)
_NO_LIMIT = Decimal("Infinity")


class RateChange(NamedTuple):
    old: Sequence[SourcedValue]  # what is replaced, in whole or in part
    new: SourcedValue | None


@dataclass
class RateChanges:
    changes: list[RateChange] = field(default_factory=list)
    unchanged: int = 0
    outranked: list[SourcedValue] = field(default_factory=list)  # left out: a firmer value is stored
    unusual: list[Unusual] = field(default_factory=list)
    bills: int = 0  # priced on a figure that changes


@transaction.atomic
def change_rates(
    *,
    values: Sequence[SourcedValue] = (),
    removed: Sequence[SourcedValue] = (),
    user: Any = None,
    reason: str = "",
    keep_firmer: bool = False,
    dry_run: bool = False,
) -> RateChanges:
    """Each value takes its days and its bracket from whatever held them, which keeps the rest.

    A value with a primary key is an edit of that row. With `keep_firmer`, an example never replaces
    a real value, nor a provisional value a published one.
    """
    if not dry_run:
        lock_by_name("tariffs.change_rates")
    tables = [table for table in TABLES if any(type(each) is table for each in (*values, *removed))]
    stored = [row for table in tables for row in table.objects.all()]
    book = _Book(stored)
    result = RateChanges()
    for row in removed:
        result.changes += [RateChange([old], None) for old in book.take(row)]
    for value in values:
        book.enter(value, result, keep_firmer)

    repriced = [change for change in result.changes if _changes_a_figure(change)]
    result.unusual = list(unusual_among([change.new for change in repriced if change.new], stored))
    if spans := _spans(repriced):
        answers: list[Any] = usage_asked.send(SourcedValue, spans=spans)
        result.bills = sum(count for _receiver, count in answers)
    if result.changes and not dry_run:
        book.save(user, reason[:100])
        rates_changed.send(SourcedValue, spans=_spans(result.changes))
    return result


def _changes_a_figure(change: RateChange) -> bool:
    old, new = change
    if new is None or not _covers(old, new):
        return True
    moved = any(each.pk == new.pk and (each.key, _extent(each)) != (new.key, _extent(new)) for each in old)
    return moved or any(each.value != new.value for each in old)


def _spans(changes: Sequence[RateChange]) -> list[tuple[RateKey, Period]]:
    """The days that change hands: those of the new value, and all those of a row edited or removed."""
    rows = [each for old, new in changes for each in old if not new or each.pk == new.pk]
    return sorted({(each.key, each.period) for each in (*rows, *(new for _old, new in changes if new))})


class _Book:
    """The stored values, changed in memory and then saved."""

    def __init__(self, stored: Sequence[SourcedValue]) -> None:
        self._stored = {(type(row), row.pk): row for row in stored}
        self._rows: dict[RateKey, list[SourcedValue]] = defaultdict(list)
        for row in stored:
            self._rows[row.key].append(row)

    def take(self, row: SourcedValue) -> list[SourcedValue]:
        if old := self._stored.get((type(row), row.pk)):
            self._rows[old.key].remove(old)
        return [old] if old else []

    def enter(self, value: SourcedValue, result: RateChanges, keep_firmer: bool) -> None:
        edited = self.take(value)
        rows = self._rows[value.key]
        in_the_way = [each for each in rows if _overlap(each, value)]
        if edited and _fields(edited[0]) == _fields(value):
            rows += edited
            result.unchanged += 1
        elif not edited and _already_says(in_the_way, value, keep_firmer):
            result.unchanged += 1
        elif keep_firmer and any(_firmness(each) > _firmness(value) for each in in_the_way):
            rows += edited
            result.outranked.append(value)
        else:
            new = copy(value)
            if not edited:
                new.pk = next((each.pk for each in in_the_way if _extent(each) == _extent(new)), None)
            rows[:] = [piece for each in rows for piece in _without(each, new)] + [new]
            result.changes.append(RateChange([*edited, *in_the_way], new))

    def save(self, user: Any, reason: str) -> None:
        """Removals first, so that nothing overlaps on the way."""
        rows = [row for rows in self._rows.values() for row in rows]
        kept = {(type(row), row.pk) for row in rows}
        gone = [row for identity, row in self._stored.items() if identity not in kept]
        altered = [row for row in rows if row.pk and row is not self._stored[type(row), row.pk]]
        for row in (*gone, *altered):
            vars(row).update(_history_user=user, _change_reason=reason)
        self._remember_originals(altered)
        for row in gone:
            copy(row).delete()
        for row in altered:
            row.save(force_update=True)
        for table in TABLES:
            if new := [row for row in rows if row.pk is None and type(row) is table]:
                bulk_create_with_history(new, table, default_user=user, default_change_reason=reason)

    def _remember_originals(self, altered: Sequence[SourcedValue]) -> None:
        """Reference data is loaded without history: note what a row held before its first change."""
        for table in TABLES:
            ids = {row.pk for row in altered if type(row) is table}
            ids -= set(table.history.filter(id__in=ids).values_list("id", flat=True))
            originals = [self._stored[table, pk] for pk in sorted(ids)]
            table.history.bulk_history_create(originals, default_change_reason=AS_LOADED)


def _fields(row: SourcedValue) -> list[object]:
    return [getattr(row, each.attname) for each in row._meta.concrete_fields]


def _firmness(row: SourcedValue) -> int:
    return _FIRMNESS.index(Status(row.status))


def _extent(row: SourcedValue) -> tuple[Period, Decimal, Decimal]:
    rate = row.as_rate()
    return rate.period, rate.low, rate.high or _NO_LIMIT


def _overlap(one: SourcedValue, other: SourcedValue) -> bool:
    (days, low, high), (other_days, other_low, other_high) = _extent(one), _extent(other)
    return bool(days.overlap(other_days)) and low < other_high and other_low < high


def _covers(rows: Sequence[SourcedValue], value: SourcedValue) -> bool:
    uncovered = [value]
    for row in rows:
        uncovered = [piece for each in uncovered for piece in _without(each, row)]
    return not uncovered


def _already_says(rows: Sequence[SourcedValue], value: SourcedValue, keep_firmer: bool) -> bool:
    return _covers(rows, value) and all(
        each.value == value.value
        and (each.status == value.status or (keep_firmer and _firmness(each) > _firmness(value)))
        for each in rows
    )


def _without(row: SourcedValue, taken: SourcedValue) -> Iterator[SourcedValue]:
    """What is left of a row: the days before and after, and the brackets below and above."""
    if not _overlap(row, taken):
        yield row
    elif isinstance(row, DatedValue) and isinstance(taken, DatedValue):
        shared = {
            "first_date": max(row.first_date, taken.first_date),
            "last_date": min(row.last_date, taken.last_date),
        }
        if row.first_date < taken.first_date:
            yield row.altered_copy(last_date=taken.first_date - DAY)
        if taken.last_date < row.last_date:
            yield row.altered_copy(first_date=taken.last_date + DAY)
        if row.low < taken.low:
            yield row.altered_copy(high=taken.low, **shared)
        if (taken.high or _NO_LIMIT) < (row.high or _NO_LIMIT):
            yield row.altered_copy(low=taken.high, **shared)
