from collections.abc import Sequence
from typing import Any

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from foundation.formatting import Number, euro, number
from loyalty.greeners.queries import MissionState
from loyalty.models import Mission, Reward
from subscriptions.models import Contract

register = template.Library()

Trigger = Mission.Trigger

# For each kind of mission, its icon and the page where it is done.
_MISSIONS: dict[str, tuple[str, str | None]] = {
    Trigger.E_BILL: ("mail", "subscriptions:contracts"),
    Trigger.DIRECT_DEBIT: ("bank", "subscriptions:contracts"),
    Trigger.SELF_READING: ("meter", "subscriptions:contracts"),
    Trigger.PAID_ON_TIME: ("bill", "billing:bills"),
    Trigger.ANNIVERSARY: ("calendar", None),
    Trigger.USED_LESS: ("chart", "billing:consumption"),
    Trigger.OUT_OF_F1: ("clock", "billing:consumption"),
    Trigger.FOOTPRINT: ("globe", "loyalty:footprint"),
    Trigger.REFERRAL: ("user", "loyalty:referral"),
    Trigger.MANUAL: ("leaf", None),
}
_REWARDS: dict[str, str] = {
    Reward.Kind.GOODS: "gift",
    Reward.Kind.EXPERIENCE: "pin",
    Reward.Kind.DONATION: "heart",
    Reward.Kind.BILL_CREDIT: "bill",
}


@register.filter
def icon_name(subject: Mission | Reward | None) -> str:
    if isinstance(subject, Mission):
        return _MISSIONS[subject.trigger][0]
    return _REWARDS[subject.kind] if subject else "coin"


@register.filter
def where_to_do(mission: Mission, supplies: Sequence[Contract]) -> str:
    """Straight to the form where there is only one supply to do it for."""
    if mission.trigger == Trigger.SELF_READING and len(supplies) == 1:
        return reverse("metering:self_reading", args=[supplies[0].public_id])
    url_name = _MISSIONS[mission.trigger][1]
    return reverse(url_name) if url_name else ""


@register.filter
def all_examples(missions: Sequence[Mission | MissionState]) -> bool:
    """Then one label serves the whole list."""
    rows = [each.mission if isinstance(each, MissionState) else each for each in missions]
    return bool(rows) and all(row.is_example for row in rows)


@register.filter
def short_of(balance: int, price: int) -> int:
    return max(price - balance, 0)


@register.filter
def credit(amount: Number) -> str:
    """As it comes off a bill."""
    plus_vat = _("%(amount)s + VAT") % {"amount": euro(amount)}
    return plus_vat if settings.LOYALTY_CREDITS_BEAR_VAT else euro(amount)


@register.inclusion_tag("loyalty/parts/coins.html")
def coins(amount: int, signed: bool = False) -> dict[str, Any]:
    return {"sign": "+" if signed and amount > 0 else "", "amount": number(amount)}
