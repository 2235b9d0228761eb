"""Stripe, with Checkout for whatever needs a card number."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import Any, NamedTuple

import stripe
from django.conf import settings

from billing.payments.cards.gateway import Card, ChargeRefused, GatewayUnavailable, Outcome, Page, State
from billing.payments.reasons import AUTHENTICATION_REQUIRED

_TIMEOUT_SECONDS = 20
_KEY = "lucerna_key"
_REFUND_UNDONE = ("failed", "canceled")
# In the other statuses of a dispute, the money has not left or has come back.
_MONEY_WITHDRAWN = ("needs_response", "under_review", "lost", "appeal_needs_response", "appeal_under_review")


class BadEvent(Exception):
    pass


class Event(NamedTuple):
    """Only what it is about. Events come twice and out of order, so their content is never relied on."""

    key: str
    charge_id: str


def read_event(payload: bytes, signature: str) -> Event:
    try:
        event = stripe.Webhook.construct_event(payload, signature, settings.STRIPE_WEBHOOK_SECRET)
        subject = event.to_dict()["data"]["object"]
    except (stripe.SignatureVerificationError, ValueError, KeyError) as error:
        raise BadEvent from error
    return Event((subject.get("metadata") or {}).get(_KEY, ""), subject.get("payment_intent") or "")


@contextmanager
def _calling() -> Iterator[None]:
    try:
        yield
    except stripe.StripeError as error:
        raise GatewayUnavailable(f"{type(error).__name__} {error.code or ''}".strip()) from error


class StripeGateway:
    def __init__(self) -> None:
        self.api = stripe.StripeClient(
            settings.STRIPE_SECRET_KEY,
            base_addresses={"api": settings.STRIPE_API_BASE},
            max_network_retries=1,
            http_client=stripe.new_default_http_client(timeout=_TIMEOUT_SECONDS),
        ).v1

    @_calling()
    def open_payment_page(self, *, key: str, amount: Decimal, title: str, return_url: str) -> Page:
        price = {"currency": "eur", "unit_amount": _in_cents(amount), "product_data": {"name": title}}
        return self._open_page(
            key,
            return_url,
            mode="payment",
            line_items=[{"quantity": 1, "price_data": price}],
            payment_intent_data={"description": title, "metadata": {_KEY: key}},
        )

    @_calling()
    def page_outcome(self, page_id: str) -> Outcome:
        session = self.api.checkout.sessions.retrieve(page_id)
        if session.status == "complete":
            return self.charge_outcome(str(session.payment_intent))
        # On an open page a declined card is not the end: the customer may try another.
        return Outcome(State.ABANDONED if session.status == "expired" else State.WAITING)

    @_calling()
    def close_page(self, page_id: str) -> None:
        # Stripe refuses if the customer has just paid, which the next look at the page shows.
        with suppress(stripe.InvalidRequestError):
            self.api.checkout.sessions.expire(page_id)

    @_calling()
    def open_card_page(self, *, key: str, return_url: str) -> Page:
        customer = self.api.customers.create({}, {"idempotency_key": f"customer:{key}"})
        return self._open_page(key, return_url, mode="setup", currency="eur", customer=customer.id)

    @_calling()
    def card_from_page(self, page_id: str) -> Card | None:
        session = self.api.checkout.sessions.retrieve(page_id)
        if session.status != "complete":
            return None
        setup = self.api.setup_intents.retrieve(str(session.setup_intent))
        if setup.status != "succeeded":
            return None
        method = self.api.payment_methods.retrieve(str(setup.payment_method)).to_dict()
        card = method["card"]
        return Card(
            str(session.customer),
            method["id"],
            card["brand"],
            card["last4"],
            card["exp_month"],
            card["exp_year"],
        )

    @_calling()
    def forget_card(self, token: str) -> None:
        with suppress(stripe.InvalidRequestError):
            self.api.payment_methods.detach(token)

    @_calling()
    def prepare_charge(
        self, *, key: str, amount: Decimal, gateway_customer: str, token: str, bill: str
    ) -> str:
        try:
            intent = self.api.payment_intents.create(
                {
                    "amount": _in_cents(amount),
                    "currency": "eur",
                    "customer": gateway_customer,
                    "payment_method": token,
                    "allowed_payment_method_types": ["card"],
                    "metadata": {_KEY: key, "bill": bill},
                },
                {"idempotency_key": f"charge:{key}"},
            )
        except stripe.InvalidRequestError as error:
            raise ChargeRefused(error.code or "invalid_request") from error
        return intent.id

    @_calling()
    def confirm_charge(self, charge_id: str) -> Outcome:
        try:
            intent = self.api.payment_intents.confirm(
                charge_id, {"off_session": True}, {"idempotency_key": f"confirm:{charge_id}"}
            )
        except stripe.CardError as error:
            code = getattr(error.error, "decline_code", None) or error.code or "card_declined"
            return Outcome(State.FAILED, charge_id, code)
        except stripe.InvalidRequestError as error:
            # Either it went through already, or the card is gone.
            outcome = self.charge_outcome(charge_id)
            refused = Outcome(State.FAILED, charge_id, error.code or "invalid_request")
            return refused if outcome.state is State.UNCONFIRMED else outcome
        return _outcome_of(intent.to_dict())

    @_calling()
    def charge_outcome(self, charge_id: str) -> Outcome:
        intent = self.api.payment_intents.retrieve(charge_id, {"expand": ["latest_charge"]}).to_dict()
        outcome = _outcome_of(intent)
        if outcome.state is not State.SUCCEEDED:
            return outcome
        taken_back = 0
        if intent["latest_charge"]["amount_refunded"]:
            # That total may still count a refund that failed.
            refunds = self.api.refunds.list({"payment_intent": charge_id}).auto_paging_iter()
            taken_back += sum(each.amount for each in refunds if each.status not in _REFUND_UNDONE)
        if intent["latest_charge"].get("disputed"):
            disputes = self.api.disputes.list({"payment_intent": charge_id})
            taken_back += sum(each.amount for each in disputes.data if each.status in _MONEY_WITHDRAWN)
        return outcome._replace(taken_back=Decimal(taken_back).scaleb(-2))

    def _open_page(self, key: str, return_url: str, **fields: Any) -> Page:
        params: Any = {
            "allowed_payment_method_types": ["card"],
            "success_url": return_url,
            "cancel_url": return_url,
            "metadata": {_KEY: key},
            **fields,
        }
        session = self.api.checkout.sessions.create(params, {"idempotency_key": f"page:{key}"})
        return Page(session.id, str(session.url))


def _outcome_of(intent: dict[str, Any]) -> Outcome:
    error = intent.get("last_payment_error") or {}
    state, code = {
        "succeeded": (State.SUCCEEDED, ""),
        "requires_confirmation": (State.UNCONFIRMED, ""),
        "requires_action": (State.FAILED, AUTHENTICATION_REQUIRED),
        "requires_payment_method": (State.FAILED, error.get("decline_code") or error.get("code") or ""),
        "canceled": (State.ABANDONED, ""),
    }.get(intent["status"], (State.WAITING, ""))
    return Outcome(state, intent["id"], code)


def _in_cents(amount: Decimal) -> int:
    return int(amount * 100)
