import io
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from accounts.models import Mandate
from accounts.pages import CustomerRequest, posted, private_action, private_form, private_page
from accounts.sign_mandate import UnableToSignMandate
from billing.payments.cards.save_card import remove_card, start_saving_card
from billing.payments.choose_method import choose_method
from billing.payments.debits.mandate_pdf import mandate_pdf, mandate_terms
from billing.payments.debits.mandates import pay_by_direct_debit, revoke_mandate
from billing.payments.forms import MandateForm
from billing.payments.queries import card_of, methods_for, uses_test_gateway
from foundation.errors import Refusal
from subscriptions.views.access import own_contract


@private_page
def method(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    context = {
        "contract": contract,
        "mandate": contract.mandate,
        "card": card_of(contract.customer_id),
        "methods": methods_for(contract, timezone.localdate()),
        "is_test": uses_test_gateway(),
    }
    return render(request, "payments/method.html", context)


@sensitive_post_parameters("iban")
@sensitive_variables()
@private_form
def sign(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    form = MandateForm(posted(request), initial={"holder_name": contract.customer.name})
    if form.is_valid():
        details = {name: form.cleaned_data[name] for name in ("holder_name", "iban", "bic")}
        try:
            pay_by_direct_debit(contract=contract, now=timezone.now(), **details)
        except UnableToSignMandate as refusal:
            form.add_error(refusal.field, str(refusal))
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Your mandate is signed."))
            return redirect("payments:method", public_id)
    context = {"contract": contract, "form": form, "terms": mandate_terms(contract.supplier)}
    return render(request, "payments/sign_mandate.html", context)


@private_action
def revoke(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    if mandate := own_contract(request, public_id).mandate:
        revoke_mandate(mandate=mandate, today=timezone.localdate())
        messages.success(request, _("Your mandate is revoked."))
    return redirect("payments:method", public_id)


@private_action
def use(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    try:
        choose_method(contract=contract, method=request.POST.get("method", ""), today=timezone.localdate())
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("Your payment method is changed."))
    return redirect("payments:method", public_id)


@private_action
def save_card(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    try:
        return redirect(start_saving_card(contract=own_contract(request, public_id), now=timezone.now()))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("payments:method", public_id)


@private_action
def forget_card(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    remove_card(customer=own_contract(request, public_id).customer, now=timezone.now())
    messages.success(request, _("Your card is removed."))
    return redirect("payments:method", public_id)


@private_page
def mandate_file(request: CustomerRequest, public_id: UUID) -> FileResponse:
    mandate = get_object_or_404(Mandate, customer__user=request.user, public_id=public_id)
    return FileResponse(
        io.BytesIO(mandate_pdf(mandate)), as_attachment=True, filename=f"{mandate.reference}.pdf"
    )
