"""Charging saved cards on the due date, with the customer away.

A charge is prepared, its id is stored, and only then is it confirmed. Stripe forgets an idempotency key
after a day; the stored id tells what happened after a time-out however late the next try comes.
"""

import logging
from datetime import date, datetime

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from billing.ledger import lock_contracts, owed_on
from billing.payments.cards.follow_payment import apply_outcome
from billing.payments.cards.gateway import ChargeRefused, Gateway, GatewayUnavailable, Outcome, State
from billing.payments.cards.gateways import current_gateway
from billing.payments.debts import Debt, debt_on, debts
from billing.payments.models import CardPayment
from billing.payments.use_credit import use_waiting_credit
from offers.models import PaymentMethod

logger = logging.getLogger(__name__)


def reserve_due_charges(*, now: datetime) -> list[int]:
    """The ids of the payments to hand to `charge_saved_card`, with those left unfinished before."""
    today = timezone.localdate(now)
    due = Q(bill__contract__payment_method=PaymentMethod.CARD, bill__due_date__lte=today)
    use_waiting_credit(due)
    for debt in debts(due):
        if _is_due(debt, today):
            _reserve(debt, now)
    pending = CardPayment.objects.filter(status=CardPayment.Status.PENDING).exclude(card=None)
    return list(pending.order_by("pk").values_list("pk", flat=True))


def charge_saved_card(*, payment_id: int, now: datetime) -> None:
    today = timezone.localdate(now)
    try:
        gateway = current_gateway()
        # A transaction each, so that the charge's id is committed before money can move.
        for step in (_prepare, _confirm):
            with transaction.atomic():
                payment = CardPayment.objects.select_for_update().get(pk=payment_id)
                if payment.status == CardPayment.Status.PENDING:
                    apply_outcome(payment, step(gateway, payment), today)
    except GatewayUnavailable as error:
        logger.warning("Card payment %s will be tried again: %s", payment_id, error)


def _is_due(debt: Debt, today: date) -> bool:
    collection = debt.next_collection(today)
    return collection is not None and collection.method == PaymentMethod.CARD and collection.day <= today


@transaction.atomic
def _reserve(seen: Debt, now: datetime) -> None:
    today = timezone.localdate(now)
    lock_contracts([seen.contract_id])
    if (debt := debt_on(seen.bill_id)) and _is_due(debt, today) and (charge := debt.next_collection(today)):
        CardPayment.objects.create(
            bill_id=debt.bill_id, card_id=debt.card_id, amount=charge.amount, created_at=now
        )


def _prepare(gateway: Gateway, payment: CardPayment) -> Outcome:
    assert payment.card is not None
    try:
        charge_id = payment.charge_id or gateway.prepare_charge(
            key=str(payment.public_id),
            amount=payment.amount,
            gateway_customer=payment.card.gateway_customer,
            token=payment.card.token,
            bill=payment.bill.number,
        )
    except ChargeRefused as refusal:
        return Outcome(State.FAILED, failure_code=str(refusal))
    return Outcome(State.UNCONFIRMED, charge_id)


def _confirm(gateway: Gateway, payment: CardPayment) -> Outcome:
    outcome = gateway.charge_outcome(payment.charge_id)
    if outcome.state is not State.UNCONFIRMED:
        return outcome
    if owed_on(payment.bill) < payment.amount or (payment.card and payment.card.removed_at):
        return Outcome(State.ABANDONED)
    return gateway.confirm_charge(payment.charge_id)
