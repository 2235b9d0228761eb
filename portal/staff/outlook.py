"""The home page's answer to "can we bill this month?". It reads every contract, so it is kept for a while."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from hashlib import sha256
from typing import Any, NamedTuple, TypeVar, cast

from django.conf import settings
from django.core.cache import cache
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone, translation

from billing.deadlines import near_deadline
from billing.models import Bill
from offers.models import OfferVersion
from portal.staff.readiness import Need, needs_of
from pricing.periods import Period
from pricing.rates import Index, Lookup
from subscriptions.models import ContractTerms
from tariffs.coverage import Row, coverage, fix_url
from tariffs.names import rate_name
from tariffs.queries import current_rates, rates_fingerprint

KEPT_SECONDS = 600
MOST_DEADLINES = 500

T = TypeVar("T")


class Gap(NamedTuple):
    """What one screen puts right."""

    names: list[str]
    month: date
    url: str
    contracts: int
    is_example: bool


class Outlook(NamedTuple):
    counted_at: datetime
    grid: list[Row]
    to_bill: int
    held: int
    on_examples: int  # billed with a label, where that is allowed; held otherwise
    broken: int
    gaps: list[Gap]


class Deadlines(NamedTuple):
    near: int
    past: int


def outlook_for(month: date, *, shown: Period, now: datetime) -> Outlook:
    inputs = (month, shown, translation.get_language(), settings.ALLOW_EXAMPLE_VALUES, rates_fingerprint())
    return _kept("outlook", inputs, now, lambda: _outlook(month, shown, now))


def deadlines(*, now: datetime) -> Deadlines:
    def count() -> Deadlines:
        found = near_deadline(today=timezone.localdate(now), limit=MOST_DEADLINES)
        return Deadlines(len(found), sum(each.days_left < 0 for each in found))

    return _kept("deadlines", (), now, count)


def _outlook(month: date, shown: Period, now: datetime) -> Outlook:
    rates = current_rates()
    needs = needs_of(month, rates=rates, today=timezone.localdate(now))

    def count(test: Callable[[Need], object]) -> int:
        return sum(need.contracts for need in needs if test(need))

    stuck = count(lambda need: need.missing or need.is_broken)
    on_examples = count(lambda need: not need.missing and (need.examples or need.example_terms))
    gaps = [
        *_gaps(((need.contracts, need.missing) for need in needs), is_example=False),
        *_gaps(((need.contracts, need.examples) for need in needs), is_example=True),
        *_offer_gaps(needs, month),
    ]
    return Outlook(
        counted_at=now,
        grid=coverage(shown, rates),
        to_bill=count(lambda need: True),
        held=stuck + (0 if settings.ALLOW_EXAMPLE_VALUES else on_examples),
        on_examples=on_examples,
        broken=count(lambda need: need.is_broken),
        gaps=sorted(gaps, key=lambda gap: (gap.is_example, -gap.contracts, gap.names)),
    )


def _gaps(groups: Iterable[tuple[int, frozenset[Lookup]]], *, is_example: bool) -> Iterator[Gap]:
    waiting: dict[frozenset[Lookup], int] = defaultdict(int)
    for contracts, lookups in groups:
        waiting[lookups] += contracts
    by_screen = defaultdict(set)
    for lookup in frozenset().union(*waiting):
        screen = fix_url(*lookup)
        by_screen[screen if lookup.key.name in set(Index) else screen.partition("#")[0]].add(lookup)
    for found in by_screen.values():
        first = min(found)
        contracts = sum(count for lookups, count in waiting.items() if lookups & found)
        names = sorted({rate_name(lookup.key) for lookup in found})
        yield Gap(names, first.month, fix_url(*first), contracts, is_example)


def _offer_gaps(needs: list[Need], month: date) -> Iterator[Gap]:
    versions = OfferVersion.objects.filter(pk__in={need.example_terms for need in needs})
    for version in versions.select_related("offer"):
        url = reverse("admin:offers_offerversion_change", args=[version.pk])
        contracts = sum(need.contracts for need in needs if need.example_terms == version.pk)
        yield Gap([str(version)], month, url, contracts, is_example=True)


def _kept(name: str, inputs: tuple[Any, ...], now: datetime, compute: Callable[[], T]) -> T:
    """A new day, bill or contract makes a new key."""
    latest = [table.objects.aggregate(Max("pk")) for table in (Bill, ContractTerms)]
    stamp = sha256(repr((inputs, latest, timezone.localdate(now))).encode()).hexdigest()
    return cast(T, cache.get_or_set(f"staff:{name}:{stamp}", compute, KEPT_SECONDS))
