"""The pages on which a customer changes or ends a contract."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_action, private_form, private_page
from accounts.queries import email_of
from foundation.errors import Refusal
from offers.describe_terms import describe_terms
from offers.queries import published_versions
from pricing.periods import DAY
from pricing.rules import Event
from subscriptions import change_offer as offer_change
from subscriptions import overview, queries, summaries
from subscriptions.change_consents import set_consents
from subscriptions.change_preferences import set_delivery
from subscriptions.end_supply import earliest_closure, give_recesso
from subscriptions.forms import OfferChangeForm, RecessoForm, WithdrawalForm, WorkForm
from subscriptions.request_work import request_work
from subscriptions.timeline import Owner
from subscriptions.views.access import own_contract, own_contract_or_application
from subscriptions.withdraw import withdraw


@private_form
def withdrawal(request: CustomerRequest, public_id: UUID, signed_id: UUID) -> HttpResponse:
    owner, now = own_contract_or_application(request, public_id), timezone.now()
    still_open = overview.open_withdrawals(owner, timezone.localdate(now))
    chosen = next((each for each in still_open if each.signed.public_id == signed_id), None)
    if chosen is None:
        messages.info(request, _("The ripensamento is not open for this contract."))
        return redirect(owner)
    initial = {"name": owner.customer.name, "receipt_email": email_of(owner.customer)}
    return _form_page(
        request,
        owner,
        "withdrawal",
        WithdrawalForm(posted(request), initial=initial),
        lambda **values: withdraw(signed=chosen.signed, now=now, **values),
        _("You have withdrawn. Your receipt is below, and on its way by e-mail."),
        withdrawal=chosen,
    )


@private_form
def recesso(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract, now = own_contract(request, public_id), timezone.now()
    earliest = earliest_closure(timezone.localdate(now)) - DAY
    return _form_page(
        request,
        contract,
        "recesso",
        RecessoForm(posted(request), initial={"last_date": earliest}),
        lambda last_date, understood: give_recesso(contract=contract, end_date=last_date + DAY, now=now),
        _("We have your recesso. Your receipt is below, and on its way by e-mail."),
        earliest=earliest,
    )


@private_form
def technical_request(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract, now, today = own_contract(request, public_id), timezone.now(), timezone.localdate()
    terms = queries.terms_on(contract, today)
    return _form_page(
        request,
        contract,
        "technical_request",
        WorkForm(posted(request), contract),
        lambda **values: request_work(contract=contract, now=now, **values),
        _("We have your request."),
        fee=summaries.fee_for(terms.version, Event.TECHNICAL_REQUEST, terms.supply_month_on(today)),
    )


@private_page
def choose_offer(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    context = {
        "card": overview.card(contract, timezone.localdate()),
        "offers": offer_change.offers_for(contract, timezone.now()),
    }
    return render(request, "subscriptions/choose_offer.html", context)


@private_form
def change_offer(request: CustomerRequest, public_id: UUID, slug: str, number: int) -> HttpResponse:
    contract, now = own_contract(request, public_id), timezone.now()
    versions = published_versions().filter(offer__slug=slug, number=number)
    version = get_object_or_404(versions)
    if (version, None) not in offer_change.offers_for(contract, now):
        return redirect("subscriptions:choose_offer", public_id)
    return _form_page(
        request,
        contract,
        "change_offer",
        OfferChangeForm(posted(request)),
        lambda accepts_terms: offer_change.change_offer(contract=contract, version=version, now=now),
        _("Signed. A copy of the contract is on its way to your inbox."),
        version=version,
        sections=describe_terms(version),
        start_date=offer_change.start_of_change(contract, version, now),
    )


@private_action
def delivery(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    try:
        set_delivery(
            contract=contract, e_bill=request.POST.get("format") != "paper", today=timezone.localdate()
        )
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("Your choice is saved."))
    return redirect(contract)


@private_action
def consents(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    application = get_object_or_404(queries.applications_of(request.user), public_id=public_id)
    set_consents(application=application, consents=request.POST.getlist("consents"), now=timezone.now())
    messages.success(request, _("Your choice is saved."))
    return redirect(application)


def _form_page(
    request: CustomerRequest,
    owner: Owner,
    template: str,
    form: forms.Form,
    act: Callable[..., object],
    success: str,
    **context: Any,
) -> HttpResponse:
    if form.is_valid():
        try:
            act(**form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, success)
            return redirect(owner)
    card = overview.card(owner, timezone.localdate())
    return render(request, f"subscriptions/{template}.html", {"card": card, "form": form, **context})
