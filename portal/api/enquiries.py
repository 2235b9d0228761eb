from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Choice, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from portal import enquiries
from portal.models import Enquiry
from subscriptions.api.contracts import own_contract

routes = Routes("Complaints and requests")


class NewEnquirySerializer(serializers.Serializer):
    kind = Choice(Enquiry.Kind)
    subject = serializers.CharField(max_length=120)
    text = serializers.CharField(max_length=5000)
    contract_id = serializers.UUIDField(required=False, allow_null=True)


class EnquirySerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    reference = Text()
    kind = Choice(Enquiry.Kind)
    contract_id = serializers.UUIDField(source="contract.public_id", allow_null=True)
    subject = Text()
    text = Text()
    received_at = serializers.DateTimeField()
    due_date = serializers.DateField(help_text="The day by which we answer.")
    answer = Text()
    answered_at = serializers.DateTimeField(allow_null=True)


@routes.get("enquiries/", query=PageQuery, returns=page_of(EnquirySerializer))
def list_enquiries(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List complaints and requests, newest first."""
    return paginate(request, _own(request), query)


@routes.create(
    "enquiries/",
    body=NewEnquirySerializer,
    returns=EnquirySerializer,
    refusals={enquiries.UnableToSendEnquiry: "enquiry_refused"},
    errors={"not_found": 404},
)
def send_enquiry(request: ApiRequest, body: dict[str, Any]) -> Enquiry:
    """Send a written complaint or request."""
    contract_id = body.pop("contract_id", None)
    contract = own_contract(request, contract_id) if contract_id else None
    return enquiries.send_enquiry(user=request.user, contract=contract, now=timezone.now(), **body)


@routes.get("enquiries/<uuid:enquiry_id>/", returns=EnquirySerializer)
def get_enquiry(request: ApiRequest, enquiry_id: UUID) -> Enquiry:
    """Show a complaint or request, with its answer."""
    return get_object_or_404(_own(request), public_id=enquiry_id)


def _own(request: ApiRequest) -> QuerySet[Enquiry]:
    return enquiries.enquiries_of(request.user).select_related("contract")
