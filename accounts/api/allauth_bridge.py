"""Runs django-allauth's own forms and flows for an app, so that rules, limits and mail are the browser's."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from allauth.account.forms import ReauthenticateForm
from allauth.account.internal.flows.reauthentication import reauthenticate_by_password
from allauth.core import ratelimit
from django import forms
from django.contrib.messages.storage.session import SessionStorage
from django.contrib.sessions.backends.signed_cookies import SessionStore
from django.http import HttpRequest
from rest_framework import serializers
from rest_framework.exceptions import Throttled
from rest_framework.request import Request

_TOO_MANY_TRIES = {"too_many_login_attempts", "rate_limited"}


class Password(serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=1000, trim_whitespace=False, **options)


class ConfirmationSerializer(serializers.Serializer):
    password = Password(help_text="The present password.")


@contextmanager
def allauth_request(request: Request, action: str, **limit: Any) -> Iterator[HttpRequest]:
    """Counts one `action` against allauth's limit, and lends it a session and messages that are thrown away."""
    plain: Any = request._request
    if not ratelimit.consume(plain, action=action, **limit):
        raise Throttled
    kept = plain.session, plain._messages
    plain.session = SessionStore()
    plain._messages = SessionStorage(plain)
    try:
        yield plain
    except forms.ValidationError as error:
        if _is_lockout(error):
            raise Throttled from error
        raise
    finally:
        plain.session, plain._messages = kept


@contextmanager
def confirmed_by_password(request: Request, password: str) -> Iterator[HttpRequest]:
    """For whatever makes a browser ask for the password again."""
    with allauth_request(request, "reauthenticate") as plain:
        valid(ReauthenticateForm({"password": password}, user=request.user))
        reauthenticate_by_password(plain)
        yield plain


def valid(form: Any, **names: str) -> Any:
    """The form, or its errors under the `names` that the API gives to its fields."""
    if not form.is_valid():
        raise forms.ValidationError(
            {names.get(name, name): each for name, each in form.errors.as_data().items()}
        )
    return form


def _is_lockout(error: forms.ValidationError) -> bool:
    by_field = getattr(error, "error_dict", None) or {"": error.error_list}
    return any(each.code in _TOO_MANY_TRIES for errors in by_field.values() for each in errors)
