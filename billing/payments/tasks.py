from celery import shared_task
from django.conf import settings
from django.utils import timezone, translation

from billing.payments.arrears.chase_arrears import chase_arrears
from billing.payments.cards import charge_saved_cards
from billing.payments.cards.follow_payment import close_stale_pages, follow_payment
from billing.payments.debits.mandates import lapse_mandates
from billing.payments.debits.outcomes import settle_unreturned_debits
from billing.payments.debits.staff_export import export_for
from billing.payments.models import CardPayment
from foundation.queueing import enqueue_on_commit


@shared_task
def review_debts() -> None:
    today = timezone.localdate()
    if settings.SDD_SETTLE_ON_SILENCE:
        settle_unreturned_debits(today=today)
    lapse_mandates(today=today)
    chase_arrears(today=today)


@shared_task
def export_debits(user_id: int, file_format: str, language: str, asked_on: str) -> None:
    """Only on the day it was asked for: files made later would wait for nobody, with their debits counted as sent."""
    now = timezone.now()
    if timezone.localdate(now).isoformat() == asked_on:
        with translation.override(language):
            export_for(user_id=user_id, file_format=file_format, now=now)


@shared_task
def sweep_card_payments() -> None:
    """Charge the cards that are due, and finish what a time-out or a lost webhook left open."""
    now = timezone.now()
    close_stale_pages(now=now)
    for payment_id in charge_saved_cards.reserve_due_charges(now=now):
        enqueue_on_commit(charge_saved_card, payment_id)


@shared_task
def charge_saved_card(payment_id: int) -> None:
    charge_saved_cards.charge_saved_card(payment_id=payment_id, now=timezone.now())


@shared_task
def close_payment_page(payment_id: int) -> None:
    follow_payment(payment=CardPayment.objects.get(pk=payment_id), now=timezone.now(), close_page=True)
