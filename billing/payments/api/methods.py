from typing import Any
from urllib.parse import urljoin
from uuid import UUID, uuid4

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables
from rest_framework import serializers

from accounts.api.customers import MandateSerializer
from accounts.api.routes import ApiRequest, Routes
from accounts.models import Mandate
from accounts.sign_mandate import LONGEST_NAME, UnableToSignMandate
from billing.payments.cards import save_card
from billing.payments.cards.gateway import GatewayUnavailable
from billing.payments.choose_method import choose_method
from billing.payments.debits import mandates
from billing.payments.debits.mandate_pdf import mandate_pdf, mandate_terms
from billing.payments.models import CardSetup
from billing.payments.queries import card_of, methods_for
from foundation.api.endpoint import PDF, download
from foundation.api.errors import invalid
from foundation.api.fields import Agreement, Choice, Text, Texts
from foundation.errors import Refusal
from offers.models import PaymentMethod
from subscriptions.api.contracts import own_contract

routes = Routes("Payments")

_REFUSED = {Refusal: "payment_method_refused"}


class CardSerializer(serializers.Serializer):
    brand = Text()
    last_digits = Text()
    expiry_month = serializers.IntegerField()
    expiry_year = serializers.IntegerField()


class PaymentMethodSerializer(serializers.Serializer):
    method = Choice(PaymentMethod)
    allowed_methods = serializers.ListField(child=Choice(PaymentMethod))
    mandate = MandateSerializer(allow_null=True)
    mandate_terms = Texts(help_text="To show before a mandate is signed.")
    card = CardSerializer(allow_null=True, help_text="Shared by the customer's contracts that go by card.")


class MethodChoiceSerializer(serializers.Serializer):
    method = Choice(PaymentMethod, help_text="For direct debit, sign a mandate instead.")


class NewMandateSerializer(serializers.Serializer):
    holder_name = serializers.CharField(max_length=LONGEST_NAME)
    iban = serializers.CharField(max_length=60)
    bic = Text(max_length=20, default="")
    accepts_terms = Agreement()


class CardSetupSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    page_url = Text(help_text="The gateway's page, where the customer types the card.")
    return_url = Text(help_text="Where that page ends up.")


class CardSetupOutcomeSerializer(serializers.Serializer):
    status = Choice(["saved", "not_saved", "pending"], help_text="`pending`: the gateway did not answer.")


@routes.get("contracts/<uuid:contract_id>/payment-method/", returns=PaymentMethodSerializer)
def get_payment_method(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Show how a contract is paid."""
    contract = own_contract(request, contract_id)
    return {
        "method": contract.payment_method,
        "allowed_methods": methods_for(contract, timezone.localdate()),
        "mandate": contract.mandate,
        "mandate_terms": mandate_terms(contract.supplier),
        "card": card_of(contract.customer_id),
    }


@routes.put(
    "contracts/<uuid:contract_id>/payment-method/",
    body=MethodChoiceSerializer,
    returns=PaymentMethodSerializer,
    refusals=_REFUSED,
)
def set_payment_method(request: ApiRequest, contract_id: UUID, body: dict[str, str]) -> dict[str, Any]:
    """Pay by bank transfer or card from now on."""
    contract = own_contract(request, contract_id)
    choose_method(contract=contract, method=body["method"], today=timezone.localdate())
    return get_payment_method(request, contract_id)


@routes.create(
    "contracts/<uuid:contract_id>/mandates/",
    body=NewMandateSerializer,
    returns=MandateSerializer,
    refusals=_REFUSED,
)
@sensitive_variables()
def sign_mandate(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> Mandate:
    """Pay by direct debit, or change the IBAN.

    The new mandate replaces the old on every contract that used it.
    """
    del body["accepts_terms"]
    try:
        return mandates.pay_by_direct_debit(
            contract=own_contract(request, contract_id), now=timezone.now(), **body
        )
    except UnableToSignMandate as refusal:
        raise invalid(refusal.field, str(refusal)) from None


@routes.post("mandates/<uuid:mandate_id>/revoke/", returns=MandateSerializer)
def revoke_mandate(request: ApiRequest, mandate_id: UUID) -> Mandate:
    """Revoke a mandate.

    A debit that is already with the bank still goes through.
    """
    mandate = _own_mandate(request, mandate_id)
    mandates.revoke_mandate(mandate=mandate, today=timezone.localdate())
    return mandate


@routes.get("mandates/<uuid:mandate_id>/pdf/", returns=PDF)
def get_mandate_pdf(request: ApiRequest, mandate_id: UUID) -> HttpResponse:
    """Download a mandate."""
    mandate = _own_mandate(request, mandate_id)
    return download(mandate_pdf(mandate), f"{mandate.reference}.pdf")


@routes.create("contracts/<uuid:contract_id>/card-setups/", returns=CardSetupSerializer, refusals=_REFUSED)
def start_card_setup(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Start saving a card for the bills to come.

    Open `page_url`. When it reaches `return_url`, finish the setup.
    """
    contract, key = own_contract(request, contract_id), uuid4()
    page_url = save_card.start_saving_card(contract=contract, key=key, now=timezone.now())
    return_url = settings.SITE_URL + reverse("payments:card_saved", args=[key])
    return {"id": key, "page_url": urljoin(settings.SITE_URL, page_url), "return_url": return_url}


@routes.post("card-setups/<uuid:setup_id>/finish/", returns=CardSetupOutcomeSerializer)
def finish_card_setup(request: ApiRequest, setup_id: UUID) -> dict[str, str]:
    """Ask the gateway whether a card was given.

    If so, it replaces the customer's earlier card, and the contract goes by card. Safe to repeat.
    """
    setup = get_object_or_404(CardSetup, contract__customer__user=request.user, public_id=setup_id)
    try:
        return {
            "status": "saved"
            if save_card.finish_saving_card(setup=setup, now=timezone.now())
            else "not_saved"
        }
    except GatewayUnavailable:
        return {"status": "pending"}


@routes.delete("contracts/<uuid:contract_id>/card/")
def remove_card(request: ApiRequest, contract_id: UUID) -> None:
    """Remove the saved card of the contract's customer."""
    save_card.remove_card(customer=own_contract(request, contract_id).customer, now=timezone.now())


def _own_mandate(request: ApiRequest, mandate_id: UUID) -> Mandate:
    return get_object_or_404(Mandate, customer__user=request.user, public_id=mandate_id)
