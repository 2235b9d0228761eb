from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from accounts.pages import CustomerRequest
from subscriptions import queries
from subscriptions.models import Application, Contract


def own_contract(request: CustomerRequest, public_id: UUID) -> Contract:
    return get_object_or_404(queries.contracts_of(request.user), public_id=public_id)


def own_contract_or_application(request: CustomerRequest, public_id: UUID) -> Application | Contract:
    try:
        return own_contract(request, public_id)
    except Http404:
        return get_object_or_404(queries.applications_of(request.user), public_id=public_id, contract=None)
