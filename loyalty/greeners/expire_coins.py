"""Coins expire a month's worth at a time, oldest first, and never without the full warning."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from django.conf import settings
from django.db import transaction

from accounts.send_message import send_message
from loyalty.greeners.coins import left_from_before
from loyalty.models import CoinEntry, Member
from pricing.periods import add_months


def cutoff_on(day: date) -> date | None:
    """Coins earned before the date returned are past their time on `day`. None if coins never expire."""
    months = settings.GREENERS_COIN_MONTHS
    return add_months(day.replace(day=1), -months) if months > 0 else None


@transaction.atomic
def expire_coins(*, member_ids: Iterable[int], today: date) -> int:
    """Carry out the warnings that are due and send the next ones. Returns how many coins expired."""
    expiry_date = today + timedelta(days=settings.GREENERS_EXPIRY_WARNING_DAYS)
    if not (cutoff := cutoff_on(expiry_date)):
        return 0
    members = list(
        Member.objects.current().filter(pk__in=member_ids).select_related("customer__user").locked()
    )
    expired = _expire([each for each in members if each.expiry_date and each.expiry_date <= today], today)
    _warn([each for each in members if each.expiry_date is None], cutoff, expiry_date)
    return expired


def _expire(members: Sequence[Member], today: date) -> int:
    entries = [
        CoinEntry(
            member_id=member_id,
            kind=CoinEntry.Kind.EXPIRED,
            coins=-left,
            entry_date=today,
            key=f"expired:{member_id}:{today}",
        )
        for cutoff in {each.expiring_before_date for each in members}
        if cutoff
        for member_id, left in left_from_before(
            [each for each in members if each.expiring_before_date == cutoff], cutoff
        ).items()
    ]
    CoinEntry.objects.bulk_create(entries)
    _set_warning(members, None, None)
    return -sum(entry.coins for entry in entries)


def _warn(members: Sequence[Member], cutoff: date, expiry_date: date) -> None:
    expiring = left_from_before(members, cutoff)
    warned = [each for each in members if each.pk in expiring]
    _set_warning(warned, cutoff, expiry_date)
    for member in warned:
        send_message(
            customer=member.customer,
            key=f"coins-expiring:{member.pk}:{expiry_date}",
            template="coins_expiring",
            context={"coins": expiring[member.pk], "expiry_date": expiry_date},
        )


def _set_warning(members: Sequence[Member], cutoff: date | None, expiry_date: date | None) -> None:
    for member in members:
        member.expiring_before_date, member.expiry_date = cutoff, expiry_date
    Member.objects.bulk_update(members, ["expiring_before_date", "expiry_date"])
