from datetime import date

from django.db.models import Q
from django.utils import timezone
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

from accounts.models import Customer, User
from foundation.errors import Refusal
from loyalty import contracts
from loyalty.models import Campaign, Referral, ReferralCode
from loyalty.referrals.queries import compatible_contracts, find_code
from offers.models import OfferVersion
from subscriptions.models import Contract
from subscriptions.queries import version_on

# No vowels, so no words; and nothing that is misread when dictated or copied.
_ALPHABET = "BCDFGHJKMNPQRSTVWXZ23456789"


class UnableToRefer(Refusal):
    pass


def code_for(*, user: User) -> ReferralCode:
    """Made the first time that it is asked for."""
    return ReferralCode.objects.get_or_create(user=user, defaults={"code": _unused_code()})[0]


def check_code(*, typed: str, version: OfferVersion, user: User | None, today: date) -> None:
    """What can be told at signing. Tax codes wait for the contract, so that typing one reveals nothing."""
    code, campaign = _code_and_campaign(typed, version, today)
    if user and code.user_id == user.pk:
        raise UnableToRefer(_("You cannot use your own code."))
    if not compatible_contracts(code.user_id, today).filter(supplier=campaign.supplier_id).exists():
        raise UnableToRefer(_("This code does not apply to this supplier. Remove it to go on."))
    if user and contracts.standing().filter(customer__user=user, supplier=campaign.supplier_id).exists():
        raise UnableToRefer(_("Sconto Amico is for the supplier's new customers. Remove the code to go on."))


def record_referral(*, contract: Contract, typed: str, today: date) -> Referral:
    """The campaign is the one that was running when the friend signed."""
    signed_date = timezone.localdate(contract.signed_at) if contract.signed_at else today
    code, campaign = _code_and_campaign(typed, version_on(contract, contract.start_date), signed_date)
    promise = {
        "code": code,
        "campaign": campaign,
        "referrer_credit": campaign.referrer_credit,
        "friend_credit": campaign.friend_credit,
        "signed_date": signed_date,
        "status": _opening_status(contract, code),
    }
    return Referral.objects.get_or_create(contract=contract, defaults=promise)[0]


def _code_and_campaign(typed: str, version: OfferVersion, day: date) -> tuple[ReferralCode, Campaign]:
    campaign = Campaign.objects.open_on(day).filter(supplier=version.offer.supplier_id).first()
    if campaign is None or not version.allows_referral:
        raise UnableToRefer(_("Sconto Amico is not running for this offer. Remove the code to go on."))
    if (code := find_code(typed)) is None:
        raise UnableToRefer(_("We do not know this Sconto Amico code. Check it, or remove it to go on."))
    return code, campaign


def _opening_status(contract: Contract, code: ReferralCode) -> Referral.Status:
    friend = contract.customer
    same_person = Q(pk=friend.pk)
    for field in ("user_id", "tax_code", "vat_number"):
        if value := getattr(friend, field):
            same_person |= Q(**{field: value})
    aliases = Customer.objects.filter(same_person)
    if aliases.filter(user=code.user_id).exists():
        return Referral.Status.ONESELF
    earlier = contracts.standing().filter(supplier=contract.supplier_id, pk__lt=contract.pk)
    if earlier.filter(customer__in=aliases).exists():
        return Referral.Status.NOT_NEW
    return Referral.Status.WAITING


def _unused_code() -> str:
    while ReferralCode.objects.filter(code=(code := get_random_string(8, _ALPHABET))).exists():
        pass
    return code
