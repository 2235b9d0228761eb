"""All of loyalty's background work. It looks at the records, so it can be late, repeated or run twice at once."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from foundation.bulk import in_chunks
from loyalty.donations.close_years import UnableToCloseYear, close_years
from loyalty.donations.invite_to_choose import invite_to_choose
from loyalty.greeners.expire_coins import expire_coins
from loyalty.greeners.settle_missions import settle_missions
from loyalty.models import Member, Referral
from loyalty.referrals.settle_referrals import settle_referrals
from offers.models import Supplier
from subscriptions.models import Contract

BATCH_SIZE = 500


@dataclass
class Swept:
    referrals_credited: int = 0
    missions_awarded: int = 0
    missions_reversed: int = 0
    coins_expired: int = 0
    statements: int = 0
    problems: list[str] = field(default_factory=list)


def sweep(*, now: datetime) -> Swept:
    today = timezone.localdate(now)
    swept = Swept(referrals_credited=len(settle_referrals(today=today)))
    for member_ids in _batches(Member.objects.current()):
        settled = settle_missions(member_ids=member_ids, now=now)
        swept.missions_awarded += settled.awarded
        swept.missions_reversed += settled.reversed
        swept.coins_expired += expire_coins(member_ids=member_ids, today=today)
    invite_to_choose()
    for supplier in Supplier.objects.all():
        try:
            swept.statements += len(close_years(supplier=supplier, today=today))
        except UnableToCloseYear as refusal:
            swept.problems.append(str(refusal))
    return swept


def settle_contracts(*, contract_ids: Collection[int], now: datetime) -> None:
    """The part of the sweep that a change to these contracts can affect."""
    credited = settle_referrals(contract_ids=contract_ids, today=timezone.localdate(now))
    referrers = Member.objects.current().filter(user__in=[each.code.user_id for each in credited])
    for member_ids in _batches(_members_with(contract_ids) | referrers):
        settle_missions(member_ids=member_ids, now=now)


def concerns_loyalty(contract_ids: Collection[int]) -> bool:
    waiting = Referral.objects.filter(contract__among=contract_ids, status=Referral.Status.WAITING)
    return _members_with(contract_ids).values("pk").union(waiting.values("pk")).exists()


def _members_with(contract_ids: Collection[int]) -> QuerySet[Member]:
    holders = Contract.objects.filter(pk__among=contract_ids).values("customer__user")
    return Member.objects.current().filter(user__in=holders)


def _batches(members: QuerySet[Member]) -> Iterator[list[int]]:
    return in_chunks(members.order_by("pk").values_list("pk", flat=True), BATCH_SIZE)
