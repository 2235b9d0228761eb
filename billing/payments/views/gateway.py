"""Where the card gateway sends the customer back to, and its webhook."""

from contextlib import suppress
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from accounts.pages import CustomerRequest, private_page
from billing.payments.cards import simulator
from billing.payments.cards.follow_event import follow_event
from billing.payments.cards.follow_payment import follow_payment
from billing.payments.cards.gateway import GatewayUnavailable
from billing.payments.cards.save_card import finish_saving_card
from billing.payments.models import CardPayment, CardSetup
from billing.payments.queries import uses_test_gateway


@private_page
def card_paid(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    payment = get_object_or_404(
        CardPayment, bill__customer__user=request.user, card=None, public_id=public_id
    )
    with suppress(GatewayUnavailable):
        follow_payment(payment=payment, now=timezone.now(), close_page=True)
    if payment.status == CardPayment.Status.SUCCEEDED:
        messages.success(request, _("Thank you: we have your payment."))
    elif payment.status == CardPayment.Status.PENDING:
        messages.info(request, _("We are waiting for word of your payment. There is no need to pay again."))
    else:
        messages.info(request, _("Nothing was taken from your card."))
    return redirect("payments:pay", payment.bill.public_id)


@private_page
def card_saved(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    setup = get_object_or_404(CardSetup, contract__customer__user=request.user, public_id=public_id)
    try:
        is_saved = finish_saving_card(setup=setup, now=timezone.now())
        messages.info(request, _("Your card is saved.") if is_saved else _("No card was saved."))
    except GatewayUnavailable:
        messages.info(request, _("We are waiting for word of your card. Look again in a few minutes."))
    return redirect("payments:method", setup.contract.public_id)


@csrf_exempt
@require_POST
def stripe_webhook(request: HttpRequest) -> HttpResponse:
    if settings.CARD_GATEWAY != "stripe":
        raise Http404
    from billing.payments.cards.stripe_gateway import BadEvent, read_event  # the SDK is slow to import

    try:
        event = read_event(request.body, request.headers.get("Stripe-Signature", ""))
        follow_event(key=event.key, charge_id=event.charge_id, now=timezone.now())
    except BadEvent:
        return HttpResponse(status=400)
    except GatewayUnavailable:
        return HttpResponse(status=503)  # Stripe sends it again
    return HttpResponse()


def test_gateway(request: HttpRequest, page_id: UUID) -> HttpResponse:
    """Like a real gateway's page, it needs no login: its address is the secret."""
    if not uses_test_gateway() or (page := simulator.page_of(str(page_id))) is None:
        raise Http404
    card = request.POST.get("card")
    if card in simulator.CARDS and simulator.enter_card(str(page_id), card):
        return redirect(page["return_path"])
    cards = [(digits, words) for digits, (words, _code) in simulator.CARDS.items()]
    return render(
        request, "payments/test_gateway.html", {"page": page, "cards": cards, "declined": bool(card)}
    )
