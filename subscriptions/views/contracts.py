from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from accounts.pages import CustomerRequest, private_page
from offers.describe_terms import describe_terms
from subscriptions import overview, queries, summaries
from subscriptions.forms import ConsentsForm
from subscriptions.models import Contract
from subscriptions.timeline import Owner
from subscriptions.views.access import own_contract_or_application


@private_page
def contracts(request: CustomerRequest) -> HttpResponse:
    today = timezone.localdate()
    owners: list[Owner] = [
        *queries.applications_of(request.user).filter(contract=None),
        *queries.contracts_of(request.user),
    ]
    cards = sorted((overview.card(owner, today) for owner in owners), key=lambda card: card.is_over)
    return render(request, "subscriptions/contracts.html", {"cards": cards})


@private_page
def contract(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    owner, today = own_contract_or_application(request, public_id), timezone.localdate()
    card = overview.card(owner, today)
    context: dict[str, Any] = {
        "card": card,
        "sections": [each for each in describe_terms(card.version) if each.key != "eligibility"],
        "supply_facts": summaries.supply_facts(owner),
        "holder_facts": summaries.holder_facts(owner.customer),
        "payment_facts": summaries.payment_facts(owner),
        "events": list(owner.events.order_by("-pk")),
        "withdrawals": overview.open_withdrawals(owner, today),
    }
    if application := queries.applications_of(request.user).filter(public_id=public_id).first():
        context["consents_form"] = ConsentsForm(initial={"consents": application.consents})
    if isinstance(owner, Contract):
        context |= {
            "contract": owner,
            "terms": queries.terms_on(owner, today),
            "terms_end": queries.end_of_current_terms(owner, today),
            "upcoming": queries.upcoming_terms(owner, today),
        }
    return render(request, "subscriptions/contract.html", context)


@private_page
def document(request: CustomerRequest, public_id: UUID, event_id: UUID) -> FileResponse:
    owner = own_contract_or_application(request, public_id)
    event = get_object_or_404(owner.events.exclude(document=""), public_id=event_id)
    return FileResponse(event.document.open())
