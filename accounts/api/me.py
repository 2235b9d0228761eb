from typing import Any
from uuid import UUID

from allauth.account.forms import AddEmailForm, ChangePasswordForm
from allauth.account.internal.flows import manage_email, password_change
from allauth.account.models import EmailAddress
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.allauth_bridge import (
    ConfirmationSerializer,
    Password,
    allauth_request,
    confirmed_by_password,
    valid,
)
from accounts.api.routes import ApiRequest, Routes
from accounts.choose_language import choose_language
from accounts.devices import devices_of, stay_logged_in
from foundation.api.fields import Choice, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate

routes = Routes("Account")


class PreferencesSerializer(serializers.Serializer):
    language = Choice(dict(settings.LANGUAGES), required=False, help_text="The language of our mail.")


class MeSerializer(serializers.Serializer):
    email = Text()
    pending_email = Text(allow_null=True, help_text="A new address that is still to be confirmed.")
    language = Choice(dict(settings.LANGUAGES))
    has_two_factor = serializers.BooleanField()


class PasswordChangeSerializer(ConfirmationSerializer):
    new_password = Password()


class EmailChangeSerializer(ConfirmationSerializer):
    email = serializers.EmailField(max_length=254)


class DeviceSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="device.public_id")
    name = Text(source="device.name")
    logged_in_at = serializers.DateTimeField(source="device.logged_in_at")
    last_used_at = serializers.DateTimeField(source="device.last_used_at", help_text="To within 15 minutes.")
    is_current = serializers.BooleanField()


@routes.get("me/", returns=MeSerializer)
def get_me(request: ApiRequest) -> dict[str, Any]:
    """Show the login."""
    user, pending = request.user, _pending_address(request)
    return {
        "email": user.email,
        "pending_email": pending and pending.email,
        "language": user.language,
        "has_two_factor": is_mfa_enabled(user),
    }


@routes.patch("me/", body=PreferencesSerializer, returns=MeSerializer)
def update_me(request: ApiRequest, body: dict[str, str]) -> dict[str, Any]:
    """Change the login's preferences."""
    choose_language(user=request.user, language=body.get("language", ""))
    return get_me(request)


@routes.post("me/password/", body=PasswordChangeSerializer)
def change_password(request: ApiRequest, body: dict[str, str]) -> None:
    """Change the password.

    Every other device and browser is logged out.
    """
    typed = {
        "oldpassword": body["password"],
        **dict.fromkeys(["password1", "password2"], body["new_password"]),
    }
    with allauth_request(request, "change_password") as plain:
        form = ChangePasswordForm(data=typed, user=request.user)
        valid(form, oldpassword="password", password1="new_password").save()
        stay_logged_in(device=request.auth)
        password_change.finalize_password_change(plain, request.user)


@routes.post("me/email-change/", body=EmailChangeSerializer, status=202)
def change_email(request: ApiRequest, body: dict[str, str]) -> None:
    """Ask to change the login's address.

    It changes once the key mailed to the new address is confirmed.
    """
    with confirmed_by_password(request, body["password"]) as plain:
        manage_email.add_email(plain, valid(AddEmailForm(data=body, user=request.user)))


@routes.delete("me/email-change/")
def cancel_email_change(request: ApiRequest) -> None:
    """Call off a change of address."""
    if pending := _pending_address(request):
        pending.remove()


@routes.get("me/devices/", query=PageQuery, returns=page_of(DeviceSerializer))
def list_devices(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List the devices that are logged in."""
    devices, following = paginate(request, devices_of(request.user, timezone.now()), query)
    return Page([{"device": each, "is_current": each == request.auth} for each in devices], following)


@routes.delete("me/devices/<uuid:device_id>/")
def log_out_device(request: ApiRequest, device_id: UUID) -> None:
    """Log a device out."""
    get_object_or_404(request.user.devices, public_id=device_id).delete()


def _pending_address(request: ApiRequest) -> EmailAddress | None:
    return EmailAddress.objects.filter(user=request.user, verified=False, primary=False).last()
