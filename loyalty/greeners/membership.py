from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import User
from foundation.errors import Refusal
from loyalty import contracts
from loyalty.greeners import coins
from loyalty.greeners.settle_missions import settle_missions
from loyalty.models import Member

CONSENT = gettext_lazy(
    "I want to join Greeners. I agree that my contracts, payments, consumption and answers are used to "
    "award its missions, until I leave."
)


class UnableToJoin(Refusal):
    pass


@transaction.atomic
def join(*, user: User, consents: bool, now: datetime) -> Member:
    """`consents` is the answer to `CONSENT`, which is recorded in the active language."""
    if not consents:
        raise UnableToJoin(_("We need your consent to enrol you."))
    contract = contracts.offering("has_greeners", timezone.localdate(now)).filter(customer__user=user).first()
    if contract is None:
        raise UnableToJoin(_("None of your offers includes Greeners."))
    member, is_new = Member.objects.locked().get_or_create(
        user=user, defaults={"customer": contract.customer, "joined_at": now}
    )
    if is_new or member.left_at:
        member.customer, member.joined_at, member.left_at = contract.customer, now, None
        member.save()
        member.consents.create(is_given=True, wording=str(CONSENT), recorded_at=now)
        settle_missions(member_ids=[member.pk], now=now)
    return member


def leave(*, member: Member, now: datetime) -> None:
    """The coins and the questionnaire's answers go. Rewards already redeemed still arrive."""
    with coins.locked(member):
        if member.left_at:
            return
        withdrawal = member.consents.create(is_given=False, recorded_at=now)
        coins.forfeit(member, key=f"left:{withdrawal.pk}", today=timezone.localdate(now))
        member.left_at, member.footprint = now, {}
        member.footprint_date = member.expiry_date = member.expiring_before_date = None
        member.save()
