"""Where django-allauth is told how Lucerna differs from its defaults."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest
from django.utils import translation

from accounts.models import User


class AccountAdapter(DefaultAccountAdapter):
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        user.language = translation.get_supported_language_variant(
            translation.get_language() or settings.LANGUAGE_CODE
        )
        return super().save_user(request, user, form, commit)
