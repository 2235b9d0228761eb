"""Where django-allauth is told how Lucerna differs from its defaults."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from allauth.account.signals import email_changed
from django.conf import settings
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils import translation

from accounts.models import User


class AccountAdapter(DefaultAccountAdapter):
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        user.language = translation.get_supported_language_variant(
            translation.get_language() or settings.LANGUAGE_CODE
        )
        return super().save_user(request, user, form, commit)


@receiver(email_changed)
def move_mail_to_the_new_address(
    user: User, from_email_address: EmailAddress | None, to_email_address: EmailAddress, **kwargs: Any
) -> None:
    """Bills that went to the old login address follow it; a separate billing address stays."""
    if from_email_address:
        user.customers.filter(email__iexact=from_email_address.email).update(email=to_email_address.email)
