from pathlib import PurePosixPath
from typing import Any
from uuid import UUID

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.endpoint import PDF, download
from foundation.api.fields import AddressSerializer, Choice, LastDay, Number, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from offers.api.catalogue import OfferNameSerializer, TermsSectionSerializer
from offers.describe_terms import describe_terms
from offers.models import PaymentMethod
from pricing.rules import Event
from pricing.supply import Commodity, Meter, Use
from subscriptions import overview, queries, summaries
from subscriptions.models import Application, Consent, Contract, Happening, TimelineEvent
from subscriptions.models.application import START_EVENTS
from subscriptions.timeline import Owner

routes = Routes("Contracts")


class PointSerializer(serializers.Serializer):
    commodity = Choice(Commodity)
    code = Text(help_text="The POD or PDR.")
    address = AddressSerializer(source="*")


class ApplicationTermsSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    code = Text(help_text="The POD or PDR. A new connection may have none yet.")
    address = AddressSerializer(source="*")
    use = Choice(Use)
    yearly_consumption = serializers.IntegerField()
    power_kw = Number(allow_null=True)
    start_event = Choice(START_EVENTS)
    start_date = serializers.DateField(help_text="The expected decorrenza.")
    payment_method = Choice(PaymentMethod)
    e_bill = serializers.BooleanField()


class ApplicationSerializer(ApplicationTermsSerializer):
    """What was signed for one point. Once it is accepted, the contract has the same id."""

    id = serializers.UUIDField(source="public_id")
    customer_id = serializers.UUIDField(source="customer.public_id")
    status = Choice(Application.Status)
    status_label = Text(source="get_status_display")
    signed_at = serializers.DateTimeField()
    consents = serializers.ListField(child=Choice(Consent))


class ContractSummarySerializer(serializers.Serializer):
    id = serializers.UUIDField(source="owner.public_id")
    customer_id = serializers.UUIDField(source="owner.customer.public_id")
    status = Choice(Contract.Status, source="owner.status")
    status_label = Text(source="owner.get_status_display")
    point = PointSerializer()
    offer = OfferNameSerializer(source="version")
    first_date = serializers.DateField(source="owner.start_date")
    last_date = LastDay(source="owner.end_date", allow_null=True)
    use = Choice(Use, source="owner.use")
    power_kw = Number(source="owner.power_kw", allow_null=True)
    yearly_consumption = serializers.IntegerField(source="owner.yearly_consumption", allow_null=True)
    payment_method = Choice(PaymentMethod, source="owner.payment_method")
    e_bill = serializers.BooleanField(source="owner.e_bill")


class UpcomingTermsSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    first_date = serializers.DateField(source="start_date")


class ContractSerializer(ContractSummarySerializer):
    sections = TermsSectionSerializer(many=True)
    terms_last_date = LastDay(allow_null=True, help_text="Null if the terms go on until notice.")
    has_discounts = serializers.BooleanField(help_text="False once expired terms go on without theirs.")
    renewal_months = serializers.IntegerField(
        source="version.renewal_months",
        allow_null=True,
        help_text="For how long the terms renew by themselves.",
    )
    upcoming_terms = UpcomingTermsSerializer(many=True)
    allows_paper_bill = serializers.BooleanField(source="version.allows_paper_bill")
    technical_request_fee = Text(help_text="In words, to show before a request is sent.")
    meter = Choice(Meter, source="point.meter", allow_null=True)
    territory = Text(source="point.territory", help_text="Gas only.")
    distributor = Text(source="point.distributor_name")
    fault_phone = Text(source="point.fault_phone")


class EventSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    kind = Choice(Happening)
    title = Text(source="get_kind_display")
    text = Text(source="sentence")
    note = Text()
    recorded_at = serializers.DateTimeField()
    has_document = serializers.SerializerMethodField()

    def get_has_document(self, event: TimelineEvent) -> bool:
        return bool(event.document)


class ContractFilter(PageQuery):
    status = Choice(Contract.Status, required=False)


class ApplicationFilter(PageQuery):
    status = Choice(Application.Status, required=False)


def own_contract(request: ApiRequest, contract_id: UUID) -> Contract:
    return get_object_or_404(queries.contracts_of(request.user), public_id=contract_id)


def owner_of(request: ApiRequest, application_id: UUID) -> Owner:
    """The contract that an application has become, or else the application."""
    application = get_application(request, application_id)
    return application.contract or application


@routes.get("contracts/", query=ContractFilter, returns=page_of(ContractSummarySerializer))
def list_contracts(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List contracts, newest first."""
    contracts, following = paginate(request, queries.contracts_of(request.user).filter(_status(query)), query)
    return Page([overview.card(each, timezone.localdate()) for each in contracts], following)


@routes.get("contracts/<uuid:contract_id>/", returns=ContractSerializer)
def get_contract(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Show a contract with its terms."""
    contract, today = own_contract(request, contract_id), timezone.localdate()
    card, terms = overview.card(contract, today), queries.terms_on(contract, today)
    month = terms.supply_month_on(today)
    return vars(card) | {
        "sections": [each for each in describe_terms(card.version) if each.key != "eligibility"],
        "terms_last_date": queries.end_of_current_terms(contract, today),
        "has_discounts": terms.with_discounts,
        "upcoming_terms": queries.upcoming_terms(contract, today),
        "technical_request_fee": summaries.fee_for(card.version, Event.TECHNICAL_REQUEST, month),
    }


@routes.get("contracts/<uuid:contract_id>/events/", query=PageQuery, returns=page_of(EventSerializer))
def list_contract_events(request: ApiRequest, contract_id: UUID, query: dict[str, Any]) -> Page:
    """List a contract's history and documents, newest first."""
    return paginate(request, own_contract(request, contract_id).events.order_by("-pk"), query)


@routes.get("applications/", query=ApplicationFilter, returns=page_of(ApplicationSerializer))
def list_applications(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List what was signed online, newest first."""
    return paginate(request, queries.applications_of(request.user).filter(_status(query)), query)


@routes.get("applications/<uuid:application_id>/", returns=ApplicationSerializer)
def get_application(request: ApiRequest, application_id: UUID) -> Application:
    """Show an application."""
    return get_object_or_404(queries.applications_of(request.user), public_id=application_id)


@routes.get("applications/<uuid:application_id>/events/", query=PageQuery, returns=page_of(EventSerializer))
def list_application_events(request: ApiRequest, application_id: UUID, query: dict[str, Any]) -> Page:
    """List an application's history and documents, newest first."""
    return paginate(request, owner_of(request, application_id).events.order_by("-pk"), query)


@routes.get("events/<uuid:event_id>/pdf/", returns=PDF)
def get_event_pdf(request: ApiRequest, event_id: UUID) -> HttpResponse:
    """Download the contract, notice or receipt of an event that has a document."""
    user = request.user
    own = Q(contract__customer__user=user) | Q(contract=None, application__customer__user=user)
    event = get_object_or_404(TimelineEvent.objects.filter(own).exclude(document=""), public_id=event_id)
    with event.document.open() as file:
        return download(file.read(), PurePosixPath(str(event.document)).name)


def _status(query: dict[str, Any]) -> Q:
    return Q(status=query["status"]) if "status" in query else Q()
