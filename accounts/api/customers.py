from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from accounts.change_contact_details import change_contact_details
from accounts.models import Customer, Mandate
from accounts.queries import customers_of
from foundation.api.fields import AddressSerializer, Choice, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate

routes = Routes("Account")


class CustomerSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    kind = Choice(Customer.Kind)
    name = Text()
    first_name = Text()
    last_name = Text()
    business_name = Text()
    tax_code = Text()
    vat_number = Text()
    email = Text(help_text="Where bills and notices go. If empty, to the login's address.")
    phone = Text()
    pec = Text()
    sdi_code = Text()
    address = AddressSerializer(source="*")


class ContactDetailsSerializer(serializers.Serializer):
    email = Text(required=False)
    phone = Text(required=False)
    pec = Text(required=False, help_text="For a business.")
    sdi_code = Text(required=False, help_text="For a business.")
    address = AddressSerializer(source="*", required=False)


class MandateSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    reference = Text()
    status = Choice(Mandate.Status)
    holder_name = Text()
    masked_iban = Text()
    signed_at = serializers.DateTimeField()


@routes.get("customers/", query=PageQuery, returns=page_of(CustomerSerializer))
def list_customers(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List the people and businesses whose bills this login looks after."""
    return paginate(request, customers_of(request.user), query)


@routes.get("customers/<uuid:customer_id>/", returns=CustomerSerializer)
def get_customer(request: ApiRequest, customer_id: UUID) -> Customer:
    """Show a customer."""
    return get_object_or_404(customers_of(request.user), public_id=customer_id)


@routes.patch("customers/<uuid:customer_id>/", body=ContactDetailsSerializer, returns=CustomerSerializer)
def update_customer(request: ApiRequest, customer_id: UUID, body: dict[str, str]) -> Customer:
    """Change a customer's contact details.

    Bills already issued keep the details that they were made out to.
    """
    customer = get_customer(request, customer_id)
    change_contact_details(customer=customer, details=body)
    return customer
