"""Bringing a card payment into line with the gateway.

A webhook, the customer's return and the sweep all come here. Each asks the gateway how things stand now,
under the payment's lock, so neither their number nor their order matters.
"""

import logging
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from billing.ledger import owed_on
from billing.payments.cards.gateway import Gateway, GatewayUnavailable, Outcome, State
from billing.payments.cards.gateways import current_gateway
from billing.payments.debts import debt_on
from billing.payments.models import CardPayment
from billing.payments.notify import notify
from billing.payments.reasons import Then, card_reason
from billing.payments.record_payment import record_payment, reverse_payment
from offers.models import PaymentMethod

logger = logging.getLogger(__name__)
Status = CardPayment.Status

# An open page holds back the bill's direct debit, so it is not left open for long.
PAGE_LIFE = timedelta(minutes=30)


@transaction.atomic
def follow_payment(*, payment: CardPayment, now: datetime, close_page: bool = False) -> None:
    payment.refresh_from_db(from_queryset=CardPayment.objects.select_for_update())
    outcome = _ask(current_gateway(), payment, close_page)
    apply_outcome(payment, outcome, timezone.localdate(now))


def close_stale_pages(*, now: datetime) -> None:
    """It also finds the payments whose webhook never came."""
    stale = CardPayment.objects.filter(status=Status.PENDING, card=None, created_at__lte=now - PAGE_LIFE)
    for payment in stale:
        try:
            follow_payment(payment=payment, now=now, close_page=True)
        except GatewayUnavailable as error:
            logger.warning("Card payment %s is still open: %s", payment.public_id, error)


def apply_outcome(payment: CardPayment, outcome: Outcome, today: date) -> None:
    """Hold the payment's lock."""
    payment.charge_id = outcome.charge_id or payment.charge_id
    if outcome.state is State.SUCCEEDED:
        _succeed(payment, today)
        _take_back(payment, min(outcome.taken_back, payment.amount), today)
    elif payment.status == Status.PENDING and outcome.state is State.FAILED:
        _fail(payment, outcome.failure_code, today)
    elif payment.status == Status.PENDING and outcome.state is State.ABANDONED:
        payment.status = Status.ABANDONED
    payment.save()


def _ask(gateway: Gateway, payment: CardPayment, close_page: bool) -> Outcome:
    if payment.charge_id:
        return gateway.charge_outcome(payment.charge_id)
    if not payment.page_id:
        return Outcome(State.ABANDONED if close_page else State.WAITING)
    outcome = gateway.page_outcome(payment.page_id)
    if close_page and outcome.state is State.WAITING:
        gateway.close_page(payment.page_id)
        return gateway.page_outcome(payment.page_id)
    return outcome


def _succeed(payment: CardPayment, today: date) -> None:
    payment.status, bill = Status.SUCCEEDED, payment.bill
    payment.save()
    key = str(payment.public_id)
    if record_payment(bill=bill, amount=payment.amount, paid_date=today, key=key, method=PaymentMethod.CARD):
        notify(bill.customer, "card_paid", payment.pk, payment=payment, bill=bill, owed=owed_on(bill))


def _take_back(payment: CardPayment, taken_back: Decimal, today: date) -> None:
    """A refund or a dispute; a dispute that is won gives the money back."""
    if not (change := taken_back - payment.taken_back):
        return
    payment.taken_back, payment.revision = taken_back, payment.revision + 1
    bill, key = payment.bill, f"{payment.public_id}:{payment.revision}"
    if change < 0:
        record_payment(bill=bill, amount=-change, paid_date=today, key=key, method=PaymentMethod.CARD)
        return
    reverse_payment(bill=bill, amount=change, today=today, key=key, method=PaymentMethod.CARD)
    if owed := owed_on(bill):
        notify(bill.customer, "card_taken_back", key, amount=change, bill=bill, owed=owed)


def _fail(payment: CardPayment, code: str, today: date) -> None:
    bill, reason = payment.bill, card_reason(code)
    earlier = bill.card_payments.filter(card=payment.card_id, status=Status.FAILED).count()
    if reason.then is Then.RETRY and earlier + 1 < settings.CARD_ATTEMPTS:
        payment.retry_date = today + timedelta(days=settings.CARD_RETRY_DAYS)
    payment.status, payment.failure_code = Status.FAILED, code[:100]
    payment.save()
    if debt := debt_on(bill):
        retry = debt.next_collection(today)
        notify(
            bill.customer,
            "card_failed",
            payment.pk,
            payment=payment,
            bill=bill,
            reason=reason.words,
            retry=retry,
        )
