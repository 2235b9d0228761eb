import uuid
from datetime import datetime

from django.db.models import Q

from billing.payments.cards.follow_payment import follow_payment
from billing.payments.cards.save_card import finish_saving_card
from billing.payments.models import CardPayment, CardSetup


def follow_event(*, key: str, charge_id: str, now: datetime) -> None:
    """Look again at whatever a webhook is about. The account may also serve things that are not ours."""
    try:
        by_key = Q(public_id=uuid.UUID(key))
    except ValueError:
        by_key = Q(pk__in=[])
    for setup in CardSetup.objects.filter(by_key):
        finish_saving_card(setup=setup, now=now)
    for payment in CardPayment.objects.filter(by_key | Q(charge_id=charge_id) if charge_id else by_key):
        follow_payment(payment=payment, now=now)
