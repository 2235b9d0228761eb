"""A notice is presumed received some days after it is sent, and runs from the 1st of the next month."""

from datetime import date, datetime, timedelta

from django.conf import settings
from django.utils import timezone

from accounts.models import Customer
from pricing.periods import DAY, add_months, month_of


def earliest_effect(sent_date: date, months: int) -> date:
    received_date = sent_date + timedelta(days=settings.NOTICE_RECEIPT_DAYS)
    return add_months(month_of(received_date).end, months)


def last_day_to_send(effective_date: date, months: int) -> date:
    runs_from = add_months(effective_date.replace(day=1), -months)
    return runs_from - DAY - timedelta(days=settings.NOTICE_RECEIPT_DAYS)


def day_to_send(deadline_date: date) -> date:
    return deadline_date - timedelta(days=settings.NOTICE_MARGIN_DAYS)


def last_day_to_withdraw(customer_kind: str, signed_at: datetime) -> date | None:
    """The end of the ripensamento, or None for a customer who has no such right."""
    if customer_kind == Customer.Kind.BUSINESS and not settings.RIPENSAMENTO_FOR_BUSINESSES:
        return None
    return timezone.localdate(signed_at) + timedelta(days=settings.RIPENSAMENTO_DAYS)
