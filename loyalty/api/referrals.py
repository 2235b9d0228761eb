from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils import timezone
from rest_framework import serializers
from rest_framework.request import Request

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Amount, Choice, LastDay, Number, Text
from foundation.api.pagination import Page, page_of
from loyalty.discount_steps import ladders_of
from loyalty.models import Referral
from loyalty.models.referral import Share
from loyalty.referrals import queries
from loyalty.referrals.refer import code_for
from subscriptions.api.contracts import own_contract

routes = Routes("Discounts and donations")


class CampaignSerializer(serializers.Serializer):
    supplier = Text(source="supplier.name")
    referrer_credit = Amount()
    friend_credit = Amount()
    last_date = serializers.DateField(allow_null=True)
    is_example = serializers.BooleanField()


class ReferralSerializer(serializers.Serializer):
    """It never says who the other party is."""

    status = Choice(Referral.Status)
    status_label = Text()
    credit = Amount(allow_null=True, help_text="Null if none is coming to this user.")
    signed_date = serializers.DateField()
    is_example = serializers.BooleanField()


class ReferralsSerializer(serializers.Serializer):
    code = Text(source="code.code", allow_null=True, help_text="Null while no campaign is open to the user.")
    link = Text(source="code.link", allow_null=True)
    campaigns = CampaignSerializer(many=True)
    sent = ReferralSerializer(many=True)
    received = ReferralSerializer(many=True)


class InvitationSerializer(serializers.Serializer):
    code = Text(help_text="The answer to the sign-up's `referral_code` question.")
    campaigns = CampaignSerializer(many=True)


class DiscountStepSerializer(serializers.Serializer):
    percent = Number()
    first_date = serializers.DateField(source="period.start")
    last_date = LastDay(source="period.end", allow_null=True)


class GrowingDiscountSerializer(serializers.Serializer):
    name = Text()
    taken_off = Text()
    steps = DiscountStepSerializer(many=True)
    current = DiscountStepSerializer(allow_null=True)
    next = DiscountStepSerializer(allow_null=True)


@routes.get("referrals/", returns=ReferralsSerializer)
def get_referrals(request: ApiRequest) -> dict[str, Any]:
    """Show the Sconto Amico code, and the invitations sent and received."""
    user = request.user
    campaigns = queries.campaigns_for(user, timezone.localdate())
    return {
        "code": code_for(user=user) if campaigns else None,
        "campaigns": campaigns,
        "sent": [_shown(each, each.referrer_share) for each in queries.referrals_by(user)],
        "received": [_shown(each, each.friend_share) for each in queries.referrals_for(user)],
    }


@routes.get("invitations/<slug:code>/", returns=InvitationSerializer, is_public=True)
def get_invitation(request: Request, code: str) -> dict[str, Any]:
    """Show what a friend's code is worth. It says nothing of whose it is."""
    found = queries.find_code(code)
    if found and found.user and (campaigns := queries.campaigns_for(found.user, timezone.localdate())):
        return {"code": found.code, "campaigns": campaigns}
    raise Http404


@routes.get("contracts/<uuid:contract_id>/growing-discounts/", returns=page_of(GrowingDiscountSerializer))
def list_growing_discounts(request: ApiRequest, contract_id: UUID) -> Page:
    """List the discounts that grow with the months of supply, such as the Sconto Fedeltà."""
    return Page(list(ladders_of(own_contract(request, contract_id), timezone.localdate())))


def _shown(referral: Referral, share: Share) -> dict[str, Any]:
    return {
        "status": referral.status,
        "status_label": share.label,
        "credit": share.credit,
        "signed_date": referral.signed_date,
        "is_example": referral.campaign.is_example,
    }
