"""Missions that no event can show, which staff confirm by hand."""

from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from foundation.errors import Refusal
from loyalty.greeners import coins
from loyalty.greeners.completions import Tally, award, take_back
from loyalty.models import CoinEntry, Completion, Member, Mission


class UnableToConfirm(Refusal):
    pass


def confirm_mission(
    *, member: Member, mission: Mission, occasion: str, by: User | None = None, now: datetime
) -> Completion:
    """`occasion` names what the member did, and pays once."""
    today = timezone.localdate(now)
    if not Mission.objects.open_on(today).filter(pk=mission.pk, trigger=Mission.Trigger.MANUAL).exists():
        raise UnableToConfirm(_("Only an open mission of the kind that staff confirm can be confirmed."))
    event = " ".join(occasion.split()).lower()
    with coins.locked(member):
        if member.left_at:
            raise UnableToConfirm(_("This member has left Greeners."))
        if not Tally([member]).admit(member.pk, mission, event, today):
            raise UnableToConfirm(_("It was already confirmed for this occasion, or its limit is reached."))
        completion = Completion(
            member=member,
            mission=mission,
            event=event,
            event_date=today,
            coins=mission.coins,
            earned_at=now,
            confirmed_by=by,
        )
        award([completion])
    return completion


def revoke_confirmation(*, completion: Completion, now: datetime) -> None:
    if completion.mission.trigger != Mission.Trigger.MANUAL:
        raise UnableToConfirm(_("Only a mission that staff confirmed can be taken back by hand."))
    member = completion.member
    with coins.locked(member):
        completion.refresh_from_db()
        if completion.is_reversed or member.left_at or completion.earned_at < member.joined_at:
            raise UnableToConfirm(_("These coins have already been taken back or given up."))
        take_back([completion], CoinEntry.Kind.REVOKED, now)
