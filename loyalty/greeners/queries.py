from datetime import date
from typing import NamedTuple

from django.conf import settings
from django.db.models import Q, QuerySet

from accounts.models import User
from loyalty import contracts
from loyalty.greeners import coins
from loyalty.greeners.completions import Tally
from loyalty.models import CoinEntry, Level, Member, Mission, Redemption
from loyalty.referrals.queries import campaigns_for
from pricing.periods import add_months
from pricing.supply import Commodity, Meter


class Progress(NamedTuple):
    missions_done: int
    levels: list[Level]

    @property
    def level(self) -> Level | None:
        return next(
            (each for each in reversed(self.levels) if each.missions_needed <= self.missions_done), None
        )

    @property
    def next_level(self) -> Level | None:
        return next((each for each in self.levels if each.missions_needed > self.missions_done), None)

    @property
    def missions_to_go(self) -> int:
        return self.next_level.missions_needed - self.missions_done if self.next_level else 0

    @property
    def missions_into_level(self) -> int:
        return self.missions_done - (self.level.missions_needed if self.level else 0)

    @property
    def missions_in_level(self) -> int:
        return self.missions_into_level + self.missions_to_go

    @property
    def growth(self) -> int:
        """From 1 at the first level to 5 at the last, however many levels there are."""
        rank = self.levels.index(self.level) if self.level else 0
        return 1 + 4 * rank // max(len(self.levels) - 1, 1)


class Expiring(NamedTuple):
    coins: int
    expiry_date: date  # the first day without them


class Standing(NamedTuple):
    balance: int
    progress: Progress
    expiring: Expiring | None


class MissionState(NamedTuple):
    mission: Mission
    times: int  # in the span that its limit counts
    is_done: bool


def member_of(user: User) -> Member | None:
    return Member.objects.current().filter(user=user).select_related("customer").first()


def can_join(user: User, today: date) -> bool:
    return contracts.offering("has_greeners", today).filter(customer__user=user).exists()


def standing_of(member: Member) -> Standing:
    progress = Progress(member.completions.filter(is_reversed=False).count(), list(Level.objects.usable()))
    return Standing(coins.balance_of(member), progress, _expiring(member))


def missions_for(member: Member, today: date) -> list[MissionState]:
    """The open missions that the member's supplies allow, those still to do first."""
    missions = Mission.objects.open_on(today)
    own = contracts.offering("has_greeners", today).filter(customer__user=member.user_id)
    if not own.filter(point__commodity=Commodity.ELECTRICITY).exclude(point__meter=Meter.SINGLE).exists():
        missions = missions.exclude(trigger=Mission.Trigger.OUT_OF_F1)
    if not (member.user and campaigns_for(member.user, today)):
        missions = missions.exclude(trigger=Mission.Trigger.REFERRAL)
    tally = Tally([member])
    states = [
        MissionState(each, tally.times(member.pk, each, today), tally.is_full(member.pk, each, today))
        for each in missions
    ]
    return sorted(states, key=lambda state: state.is_done)


def history_of(member: Member) -> QuerySet[CoinEntry]:
    return member.entries.select_related("completion__mission", "redemption__reward").order_by(
        "-entry_date", "-pk"
    )


def redemptions_of(user: User) -> QuerySet[Redemption]:
    own = Redemption.objects.filter(member__user=user)
    return own.select_related("member", "reward", "adjustment__bill").order_by("-pk")


def recent_redemptions_of(user: User, today: date) -> QuerySet[Redemption]:
    """Those still on their way, and those that arrived in the last three months."""
    since = add_months(today, -3)
    return redemptions_of(user).filter(
        Q(status=Redemption.Status.WAITING)
        | Q(status=Redemption.Status.FULFILLED, closed_at__date__gte=since)
        | Q(status=Redemption.Status.CREDITED, adjustment__bill=None)
        | Q(adjustment__bill__issue_date__gte=since)
    )


def _expiring(member: Member) -> Expiring | None:
    if not (settings.GREENERS_COIN_MONTHS and member.expiry_date and member.expiring_before_date):
        return None
    left = coins.left_from_before([member], member.expiring_before_date).get(member.pk)
    return Expiring(left, member.expiry_date) if left else None
