from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Q, QuerySet

from accounts.models import Customer, Message

# After this long in the queue, a message's first task is taken to be lost.
LOST_AFTER = timedelta(minutes=10)
SWEEP_SIZE = 1000


def customers_of(user: AbstractBaseUser | AnonymousUser) -> QuerySet[Customer]:
    if not user.is_authenticated:
        return Customer.objects.none()
    return Customer.objects.filter(user=user.pk).order_by("pk")


def language_of(customer: Customer) -> str:
    return customer.user.language if customer.user else settings.LANGUAGE_CODE


def email_of(customer: Customer) -> str:
    return customer.email or (customer.user.email if customer.user else "")


def waiting_message_ids(*, now: datetime) -> list[int]:
    due = Q(retry_at__lte=now) | Q(retry_at=None, created_at__lte=now - LOST_AFTER)
    waiting = Message.objects.filter(due, status=Message.Status.QUEUED).order_by("created_at")
    return list(waiting.values_list("pk", flat=True)[:SWEEP_SIZE])
