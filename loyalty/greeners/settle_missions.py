from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q
from django.utils import timezone

from billing.models import Bill, LedgerEntry
from loyalty import contracts
from loyalty.greeners import expire_coins
from loyalty.greeners.completions import Tally, award, take_back
from loyalty.greeners.deeds import Batch, find_deeds, paid_on_time
from loyalty.greeners.savings import COMPARISONS, undone_by_corrections
from loyalty.models import CoinEntry, Completion, Member, Mission


class Settled(NamedTuple):
    awarded: int
    reversed: int


@transaction.atomic
def settle_missions(*, member_ids: Iterable[int], now: datetime) -> Settled:
    """Bring members' coins in line with what they have done, in a fixed number of queries. Safe to repeat."""
    members = list(Member.objects.current().filter(pk__in=member_ids).locked())
    if not members:
        return Settled(0, 0)
    reversed_count = _reverse_undone(members, now)
    completions = list(_new_completions(members, now))
    award(completions)
    return Settled(len(completions), reversed_count)


def _new_completions(members: Sequence[Member], now: datetime) -> Iterator[Completion]:
    batch, tally = Batch(members, timezone.localdate(now)), Tally(members)
    first_days = {member.pk: max(timezone.localdate(member.joined_at), batch.since) for member in members}
    for mission in Mission.objects.usable().filter(Q(last_date=None) | Q(last_date__gte=batch.since)):
        for deed in sorted(find_deeds(batch, mission)):
            counts = first_days[deed.member_id] <= deed.day <= batch.today and mission.period.covers(deed.day)
            if counts and tally.admit(deed.member_id, mission, deed.event, deed.day):
                yield Completion(
                    member_id=deed.member_id,
                    mission=mission,
                    event=deed.event,
                    event_date=deed.day,
                    contract_id=deed.contract_id,
                    bill_id=deed.bill_id,
                    coins=mission.coins,
                    margin_percent=mission.margin_percent,
                    earned_at=now,
                )


def _reverse_undone(members: Sequence[Member], now: datetime) -> int:
    """Coins that were given up on leaving, or are old enough to have expired, are not taken a second time."""
    standing = Completion.objects.filter(
        member__in=members, is_reversed=False, earned_at__gte=F("member__joined_at")
    )
    if too_old := expire_coins.cutoff_on(timezone.localdate(now)):
        standing = standing.filter(earned_at__date__gte=too_old)

    withdrawn = list(standing.filter(contracts.withdrawn("contract__")))
    take_back(withdrawn, CoinEntry.Kind.CONTRACT_WITHDRAWN, now)

    returns = LedgerEntry.objects.filter(bill=OuterRef("bill"), kind=LedgerEntry.Kind.RETURN)
    doubtful = list(standing.filter(Exists(returns)))
    bills = Bill.objects.filter(pk__in=[each.bill_id for each in doubtful])
    made_good = set(paid_on_time(bills).values_list("pk", flat=True))
    returned = [each for each in doubtful if each.bill_id not in made_good]
    take_back(returned, CoinEntry.Kind.PAYMENT_RETURNED, now)

    savings = list(standing.filter(mission__trigger__in=COMPARISONS).select_related("mission"))
    corrected = list(undone_by_corrections(savings))
    take_back(corrected, CoinEntry.Kind.DATA_CORRECTED, now)
    return len(withdrawn) + len(returned) + len(corrected)
