"""The coin ledger. Hold the member's lock while deciding and posting."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date

from django.db import transaction
from django.db.models import Q, Sum

from loyalty.models import CoinEntry, Member


@contextmanager
def locked(member: Member) -> Iterator[None]:
    """A transaction that holds the member's row, with the instance read again under that lock."""
    with transaction.atomic():
        member.refresh_from_db(from_queryset=Member.objects.locked())
        yield


def balance_of(member: Member) -> int:
    """Below zero if coins were taken back after they had been spent."""
    return member.entries.aggregate(sum=Sum("coins", default=0))["sum"]


def left_from_before(members: Iterable[Member], day: date) -> dict[int, int]:
    """By member, what remains of the coins earned before a day, the oldest being spent first.

    A reversal cancels the very coins that it takes back, and a refund gives back the very coins that were spent.
    """
    earned_earlier = Q(completion__is_reversed=False, entry_date__lt=day)
    sums = (
        CoinEntry.objects.filter(earned_earlier | Q(completion=None), member__in=members)
        .values_list("member")
        .annotate(left=Sum("coins"))
    )
    return {member_id: left for member_id, left in sums if left > 0}


def forfeit(member: Member, *, key: str, today: date) -> None:
    if (balance := balance_of(member)) > 0:
        member.entries.create(kind=CoinEntry.Kind.FORFEITED, coins=-balance, entry_date=today, key=key)
