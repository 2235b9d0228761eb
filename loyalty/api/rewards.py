from typing import Any
from uuid import UUID, uuid4

from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Amount, Choice, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from foundation.errors import Refusal
from loyalty.api.greeners import MEMBERS_ONLY, own_member
from loyalty.greeners import redeem
from loyalty.greeners.queries import redemptions_of
from loyalty.models import Redemption, Reward
from subscriptions.api.contracts import own_contract

routes = Routes("Greeners")


class RewardSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    kind = Choice(Reward.Kind)
    title = Text()
    text = Text()
    coins = serializers.IntegerField()
    credit = Amount(help_text="For a bill credit.")
    left = serializers.IntegerField(allow_null=True, help_text="Null if there is no limit.")
    last_date = serializers.DateField(allow_null=True)
    is_example = serializers.BooleanField()


class NewRedemptionSerializer(serializers.Serializer):
    reward_id = serializers.UUIDField()
    coins = serializers.IntegerField(help_text="The price that the member saw.")
    address = Text(max_length=300, default="", help_text="Needed for goods.")
    contract_id = serializers.UUIDField(required=False, help_text="Needed for a bill credit.")


class RedemptionSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    reward = RewardSerializer()
    coins = serializers.IntegerField()
    status = Choice(Redemption.Status)
    status_label = Text(source="get_status_display")
    address = Text()
    note = Text(help_text="From staff: a tracking number, a voucher or a receipt.")
    bill_id = serializers.UUIDField(source="bill.public_id", allow_null=True)
    redeemed_at = serializers.DateTimeField()
    can_be_cancelled = serializers.BooleanField()


@routes.get("greeners/rewards/", query=PageQuery, returns=page_of(RewardSerializer))
def list_rewards(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List the rewards on offer, cheapest first."""
    return paginate(request, Reward.objects.open_on(timezone.localdate()).order_by("coins", "pk"), query)


@routes.get("greeners/redemptions/", query=PageQuery, returns=page_of(RedemptionSerializer))
def list_redemptions(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List the rewards redeemed, newest first."""
    return paginate(request, redemptions_of(request.user), query)


@routes.create(
    "greeners/redemptions/",
    body=NewRedemptionSerializer,
    returns=RedemptionSerializer,
    refusals={Refusal: "redemption_refused"},
    errors=MEMBERS_ONLY | {"not_found": 404},
)
def redeem_reward(request: ApiRequest, body: dict[str, Any]) -> Redemption:
    """Spend coins on a reward."""
    return redeem.redeem(
        member=own_member(request),
        reward=get_object_or_404(Reward.objects.usable(), public_id=body["reward_id"]),
        agreed_coins=body["coins"],
        request_id=uuid4(),
        address=body["address"],
        contract=own_contract(request, body["contract_id"]) if "contract_id" in body else None,
        now=timezone.now(),
    )


@routes.post(
    "greeners/redemptions/<uuid:redemption_id>/cancel/",
    returns=RedemptionSerializer,
    refusals={Refusal: "cancellation_refused"},
)
def cancel_redemption(request: ApiRequest, redemption_id: UUID) -> Redemption:
    """Cancel a reward that has not arrived, and get the coins back.

    Safe to repeat.
    """
    redemption = get_object_or_404(redemptions_of(request.user), public_id=redemption_id)
    redeem.cancel_redemption(redemption=redemption, now=timezone.now())
    return redemption
