"""Awarding missions and taking them back. The caller holds the members' locks."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.utils import timezone

from loyalty.models import CoinEntry, Completion, Member, Mission


class Tally:
    """What some members have done so far, for the once-only rule and the repeat limits."""

    def __init__(self, members: Iterable[Member]) -> None:
        self._done: dict[tuple[int, int], dict[str, date]] = defaultdict(dict)
        standing = Completion.objects.filter(member__in=members, is_reversed=False)
        for member_id, mission_id, event, day in standing.values_list(
            "member", "mission", "event", "event_date"
        ):
            self._done[member_id, mission_id][event] = day

    def times(self, member_id: int, mission: Mission, day: date) -> int:
        """In the month, the year or the lifetime that the mission's limit counts."""
        span = _span(mission, day)
        return sum(_span(mission, each) == span for each in self._done[member_id, mission.pk].values())

    def is_full(self, member_id: int, mission: Mission, day: date) -> bool:
        return mission.max_times is not None and self.times(member_id, mission, day) >= mission.max_times

    def admit(self, member_id: int, mission: Mission, event: str, day: date) -> bool:
        """Count the event, unless it has been counted or the limit is reached."""
        done = self._done[member_id, mission.pk]
        if event in done or self.is_full(member_id, mission, day):
            return False
        done[event] = day
        return True


def award(completions: Sequence[Completion]) -> None:
    Completion.objects.bulk_create(completions)
    CoinEntry.objects.bulk_create(
        _entry(each, CoinEntry.Kind.EARNED, each.coins, each.earned_at, f"earned:{each.pk}")
        for each in completions
    )


def take_back(completions: Sequence[Completion], why: CoinEntry.Kind, now: datetime) -> None:
    Completion.objects.filter(pk__in=[each.pk for each in completions]).update(is_reversed=True)
    CoinEntry.objects.bulk_create(
        _entry(each, why, -each.coins, now, f"reversed:{each.pk}") for each in completions
    )


def _entry(completion: Completion, kind: CoinEntry.Kind, coins: int, at: datetime, key: str) -> CoinEntry:
    return CoinEntry(
        member_id=completion.member_id,
        completion=completion,
        kind=kind,
        coins=coins,
        entry_date=timezone.localdate(at),
        key=key,
    )


def _span(mission: Mission, day: date) -> tuple[int, ...]:
    if mission.per == Mission.Per.MONTH:
        return (day.year, day.month)
    return (day.year,) if mission.per == Mission.Per.YEAR else ()
