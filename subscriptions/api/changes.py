from decimal import Decimal
from typing import Any
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Agreement, Choice, Day, LastDay, Number, Text
from foundation.api.pagination import Page, page_of
from foundation.errors import Refusal
from offers.api.catalogue import OfferNameSerializer
from offers.queries import published_versions
from pricing.periods import DAY
from subscriptions import change_offer as offer_change
from subscriptions.api.contracts import (
    ApplicationSerializer,
    ContractSerializer,
    EventSerializer,
    get_application,
    get_contract,
    own_contract,
    owner_of,
)
from subscriptions.change_consents import set_consents
from subscriptions.change_preferences import set_delivery
from subscriptions.end_supply import earliest_closure, give_recesso
from subscriptions.models import Application, Consent, Contract, TechnicalRequest, TermsChange, TimelineEvent
from subscriptions.overview import open_withdrawals
from subscriptions.request_work import request_work
from subscriptions.timeline import Owner
from subscriptions.withdraw import Signed, withdraw

routes = Routes("Contracts")


class DeliverySerializer(serializers.Serializer):
    e_bill = serializers.BooleanField(help_text="False for bills on paper.")


class ConsentsSerializer(serializers.Serializer):
    consents = serializers.ListField(child=Choice(Consent), max_length=20)


class OfferOptionSerializer(serializers.Serializer):
    offer = OfferNameSerializer()
    first_date = serializers.DateField(help_text="When it would apply, if signed now.")
    problem = Text(allow_null=True, help_text="Why it cannot be had.")


class NewOfferChangeSerializer(serializers.Serializer):
    offer = serializers.SlugField(max_length=50)
    version = serializers.IntegerField(min_value=1, max_value=32767, help_text="The one that was shown.")
    accepts_terms = Agreement(help_text="The terms, and the offer's declarations.")


class OfferChangeSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    offer = OfferNameSerializer(source="version")
    first_date = serializers.DateField(source="effective_date")


class NewTechnicalRequestSerializer(serializers.Serializer):
    kind = Choice(TechnicalRequest.Kind)
    power_kw = Number(6, 2, min_value=Decimal("0.1"), required=False, help_text="For a change of power.")
    details = Text(max_length=1000, required=False)


class TechnicalRequestSerializer(serializers.Serializer):
    kind = Choice(TechnicalRequest.Kind)
    status = Choice(TechnicalRequest.Status)
    power_kw = Number(allow_null=True)
    details = Text()
    requested_at = serializers.DateTimeField()


class NewRecessoSerializer(serializers.Serializer):
    last_date = Day(help_text="The last day of supply.")
    understood = Agreement(help_text="That the meter will be closed.")


class RecessoSerializer(serializers.Serializer):
    last_date = LastDay(allow_null=True, help_text="The last day of supply, once an end is set.")
    earliest_last_date = LastDay(help_text="The first that can be asked for today.")


class WithdrawalOptionSerializer(serializers.Serializer):
    offer_change = OfferChangeSerializer(allow_null=True, help_text="Null if it is from the contract itself.")
    last_date = serializers.DateField()


class WithdrawalSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=140)
    receipt_email = serializers.EmailField(max_length=254)
    offer_change_id = serializers.UUIDField(
        required=False, help_text="To withdraw from a change of offer and keep the contract."
    )


@routes.put(
    "contracts/<uuid:contract_id>/delivery/",
    body=DeliverySerializer,
    returns=ContractSerializer,
    refusals={Refusal: "delivery_refused"},
)
def set_bill_delivery(request: ApiRequest, contract_id: UUID, body: dict[str, bool]) -> dict[str, Any]:
    """Choose digital or paper bills."""
    set_delivery(contract=own_contract(request, contract_id), **body, today=timezone.localdate())
    return get_contract(request, contract_id)


@routes.put(
    "applications/<uuid:application_id>/consents/", body=ConsentsSerializer, returns=ApplicationSerializer
)
def set_privacy_consents(request: ApiRequest, application_id: UUID, body: dict[str, Any]) -> Application:
    """Change the privacy choices made at sign-up."""
    application = get_application(request, application_id)
    set_consents(application=application, **body, now=timezone.now())
    return application


@routes.get("contracts/<uuid:contract_id>/offer-options/", returns=page_of(OfferOptionSerializer))
def list_offer_options(request: ApiRequest, contract_id: UUID) -> Page:
    """List the supplier's offers that a contract could change to."""
    contract, now = own_contract(request, contract_id), timezone.now()
    options = [
        {"offer": each, "first_date": offer_change.start_of_change(contract, each, now), "problem": problem}
        for each, problem in offer_change.offers_for(contract, now)
    ]
    return Page(options)


@routes.create(
    "contracts/<uuid:contract_id>/offer-changes/",
    body=NewOfferChangeSerializer,
    returns=OfferChangeSerializer,
    refusals={Refusal: "offer_change_refused"},
)
def change_offer(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> TermsChange:
    """Sign a change to another offer of the same supplier."""
    contract = own_contract(request, contract_id)
    version = get_object_or_404(published_versions(), offer__slug=body["offer"], number=body["version"])
    return offer_change.change_offer(contract=contract, version=version, now=timezone.now())


@routes.create(
    "contracts/<uuid:contract_id>/technical-requests/",
    body=NewTechnicalRequestSerializer,
    returns=TechnicalRequestSerializer,
    refusals={Refusal: "technical_request_refused"},
)
def send_technical_request(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> TechnicalRequest:
    """Ask for work by the distributor.

    The contract's `technical_request_fee` is due from now. Its events tell how the request ends.
    """
    return request_work(contract=own_contract(request, contract_id), now=timezone.now(), **body)


@routes.get("contracts/<uuid:contract_id>/recesso/", returns=RecessoSerializer)
def get_recesso(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Show when the supply ends, or could."""
    return _ending(own_contract(request, contract_id))


@routes.create(
    "contracts/<uuid:contract_id>/recesso/",
    body=NewRecessoSerializer,
    returns=RecessoSerializer,
    refusals={Refusal: "recesso_refused"},
)
def send_recesso(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> dict[str, Any]:
    """Close the supply.

    A change of supplier needs no recesso: the new supplier gives it.
    """
    contract = own_contract(request, contract_id)
    give_recesso(contract=contract, end_date=body["last_date"] + DAY, now=timezone.now())
    return _ending(contract)


_WITHDRAWAL = {
    "body": WithdrawalSerializer,
    "returns": EventSerializer,
    "refusals": {Refusal: "withdrawal_refused"},
}


@routes.get("contracts/<uuid:contract_id>/ripensamento/", returns=page_of(WithdrawalOptionSerializer))
def list_contract_withdrawals(request: ApiRequest, contract_id: UUID) -> Page:
    """List what can still be withdrawn from, free of charge."""
    return Page(open_withdrawals(own_contract(request, contract_id), timezone.localdate()))


@routes.create("contracts/<uuid:contract_id>/ripensamento/", **_WITHDRAWAL)
def withdraw_from_contract(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> TimelineEvent:
    """Withdraw from a contract or a change of offer.

    The event's document is the receipt.
    """
    return _withdraw(own_contract(request, contract_id), **body)


@routes.get("applications/<uuid:application_id>/ripensamento/", returns=page_of(WithdrawalOptionSerializer))
def list_application_withdrawals(request: ApiRequest, application_id: UUID) -> Page:
    """Say until when an application can be withdrawn."""
    return Page(open_withdrawals(owner_of(request, application_id), timezone.localdate()))


@routes.create("applications/<uuid:application_id>/ripensamento/", **_WITHDRAWAL)
def withdraw_application(request: ApiRequest, application_id: UUID, body: dict[str, Any]) -> TimelineEvent:
    """Withdraw an application, or the contract that it has just become."""
    return _withdraw(owner_of(request, application_id), **body)


def _ending(contract: Contract) -> dict[str, Any]:
    return {"last_date": contract.end_date, "earliest_last_date": earliest_closure(timezone.localdate())}


def _withdraw(owner: Owner, offer_change_id: UUID | None = None, **declaration: str) -> TimelineEvent:
    signed: Signed = owner
    if offer_change_id:
        if not isinstance(owner, Contract):
            raise Http404
        signed = get_object_or_404(owner.changes, public_id=offer_change_id)
    return withdraw(signed=signed, now=timezone.now(), **declaration)
