from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Amount, Number, Text
from foundation.api.pagination import Page, page_of
from loyalty.donations import choose_association as choice
from loyalty.donations.queries import associations_of, giving_of
from loyalty.models import Pledge
from subscriptions.api.contracts import own_contract

routes = Routes("Discounts and donations")


class AssociationSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    title = Text()
    text = Text()
    is_example = serializers.BooleanField()


class DonationYearSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    turnover = Amount(help_text="Billed before taxes.")
    amount = Amount()
    association = AssociationSerializer(allow_null=True)
    is_closed = serializers.BooleanField()
    paid_to = AssociationSerializer(source="payout.beneficiary", allow_null=True)
    paid_date = serializers.DateField(source="payout.paid_date", allow_null=True)


class DonationSerializer(serializers.Serializer):
    contract_id = serializers.UUIDField(source="contract.public_id")
    is_running = serializers.BooleanField()
    per_mille = Number()
    total = Amount()
    association = AssociationSerializer(allow_null=True)
    next_association = AssociationSerializer(allow_null=True, help_text="A change that holds from next year.")
    years = DonationYearSerializer(many=True)


class AssociationChoiceSerializer(serializers.Serializer):
    association_id = serializers.IntegerField()


class PledgeSerializer(serializers.Serializer):
    association = AssociationSerializer()
    first_year = serializers.IntegerField()


@routes.get("donations/", returns=page_of(DonationSerializer))
def list_donations(request: ApiRequest) -> Page:
    """List what the supplier gives to an association for each contract."""
    return Page(giving_of(request.user, timezone.localdate()))


@routes.get("contracts/<uuid:contract_id>/association-options/", returns=page_of(AssociationSerializer))
def list_association_options(request: ApiRequest, contract_id: UUID) -> Page:
    """List the associations that can be chosen."""
    return Page(list(associations_of(own_contract(request, contract_id).supplier_id)))


@routes.put(
    "contracts/<uuid:contract_id>/association/",
    body=AssociationChoiceSerializer,
    returns=PledgeSerializer,
    refusals={choice.UnableToChoose: "association_refused"},
)
def choose_association(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> Pledge:
    """Choose the association.

    A first choice holds at once, and a change from next year.
    """
    contract = own_contract(request, contract_id)
    association = get_object_or_404(associations_of(contract.supplier_id), pk=body["association_id"])
    return choice.choose_association(contract=contract, association=association, today=timezone.localdate())
