from datetime import date

from django.db.models import QuerySet

from accounts.models import User
from loyalty import contracts
from loyalty.models import Campaign, Referral, ReferralCode
from subscriptions.models import Contract


def compatible_contracts(user_id: int | None, today: date) -> QuerySet[Contract]:
    """The active supplies that let a login invite friends, and that take its credits."""
    offering = contracts.offering("allows_referral", today).filter(status=Contract.Status.ACTIVE)
    return offering.filter(customer__user=user_id) if user_id else offering.none()


def campaigns_for(user: User, today: date) -> list[Campaign]:
    suppliers = compatible_contracts(user.pk, today).values("supplier")
    return list(Campaign.objects.open_on(today).filter(supplier__in=suppliers).select_related("supplier"))


def find_code(typed: str) -> ReferralCode | None:
    code = "".join(filter(str.isalnum, typed)).upper()
    return ReferralCode.objects.filter(code=code, user__isnull=False).first()


def referrals_by(user: User) -> QuerySet[Referral]:
    return Referral.objects.filter(code__user=user).select_related("campaign").order_by("-pk")


def referrals_for(user: User) -> QuerySet[Referral]:
    """Those in which the user is the friend."""
    own = Referral.objects.filter(contract__customer__user=user)
    return own.select_related("campaign", "contract__point").order_by("-pk")
