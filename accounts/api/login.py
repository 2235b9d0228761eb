from typing import Any

from allauth.account.adapter import get_adapter
from allauth.account.forms import ResetPasswordForm, ResetPasswordKeyForm, SignupForm, UserTokenForm
from allauth.account.internal.flows import email_verification, password_reset, signup
from allauth.account.models import EmailConfirmationHMAC
from allauth.account.utils import has_verified_email
from allauth.mfa.base.forms import AuthenticateForm
from allauth.mfa.utils import is_mfa_enabled
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request

from accounts.api.allauth_bridge import Password, allauth_request, valid
from accounts.api.routes import ApiRequest, Routes
from accounts.devices import log_in_device
from accounts.models import User
from foundation.api.errors import ApiError, invalid
from foundation.api.fields import Text

routes = Routes("Login", is_public=True)


class EmailSerializer(serializers.Serializer):
    email = serializers.EmailField(max_length=254)


class RegistrationSerializer(EmailSerializer):
    password = Password()


class LoginSerializer(RegistrationSerializer):
    code = serializers.CharField(
        max_length=20, required=False, help_text="From the authenticator app, or a recovery code."
    )
    device_name = Text(max_length=100, default="", help_text="Shown in the list of devices.")


class TokenSerializer(serializers.Serializer):
    token = Text()
    device_id = serializers.UUIDField()


class MailedKeySerializer(serializers.Serializer):
    key = serializers.CharField(max_length=200, help_text="The last part of the link in the mail.")


class PasswordResetSerializer(MailedKeySerializer):
    new_password = Password()


@routes.post("auth/register/", body=RegistrationSerializer, status=202)
def register(request: Request, body: dict[str, str]) -> None:
    """Create a login.

    A mail asks to confirm the address. The answer is the same if the address already has a login.
    """
    with allauth_request(request, "signup") as plain:
        form = SignupForm({"email": body["email"], "password1": body["password"]})
        user, _answer = valid(form, password1="password").try_save(plain)
        if user:
            signup.complete_signup(plain, user=user)


@routes.post("auth/verify-email/", body=MailedKeySerializer)
def verify_email(request: Request, body: dict[str, str]) -> None:
    """Confirm an e-mail address, new or changed."""
    with allauth_request(request, "verify_email") as plain:
        confirmation = EmailConfirmationHMAC.from_key(body["key"])
        if not (confirmation and confirmation.confirm(plain)):
            raise invalid("key", _("This link has expired or was already used."))


@routes.post(
    "auth/login/",
    body=LoginSerializer,
    returns=TokenSerializer,
    errors=dict.fromkeys(["invalid_credentials", "email_not_verified", "two_factor_required"], 401),
)
def log_in(request: Request, body: dict[str, str]) -> dict[str, Any]:
    """Get a token for this device.

    On `two_factor_required`, send the same again with a `code`. On `email_not_verified`, the mail that
    confirms the address has been sent again.
    """
    with allauth_request(request, "login") as plain:
        user = get_adapter().authenticate(plain, email=body["email"].lower(), password=body["password"])
        if user is None or not user.is_active:
            raise ApiError(401, "invalid_credentials", _("The e-mail address or the password is wrong."))
        if not has_verified_email(user, body["email"]):
            email_verification.send_verification_email_for_user(plain, user)
            raise ApiError(401, "email_not_verified", _("Confirm your e-mail address with the link we sent."))
        _check_second_factor(user, body.get("code"))
    device, token = log_in_device(user=user, name=body["device_name"], now=timezone.now())
    return {"token": token, "device_id": device.public_id}


def _check_second_factor(user: User, code: str | None) -> None:
    if not is_mfa_enabled(user):
        return
    if code is None:
        raise ApiError(401, "two_factor_required", _("Give the code from your authenticator app."))
    valid(AuthenticateForm({"code": code}, user=user)).save()


@routes.post("auth/logout/", is_public=False)
def log_out(request: ApiRequest) -> None:
    """End this device's token."""
    request.auth.delete()


@routes.post("auth/password-reset/", body=EmailSerializer, status=202)
def request_password_reset(request: Request, body: dict[str, str]) -> None:
    """Ask for a link to set a new password.

    The answer is the same whether or not the address has a login.
    """
    with allauth_request(request, "reset_password", key=body["email"].lower()) as plain:
        valid(ResetPasswordForm(body)).save(plain)


@routes.post("auth/password-reset/confirm/", body=PasswordResetSerializer)
def reset_password(request: Request, body: dict[str, str]) -> None:
    """Set a new password with the mailed key.

    Every device is logged out.
    """
    with allauth_request(request, "reset_password_from_key") as plain:
        user_part, _dash, key = body["key"].partition("-")
        link = UserTokenForm({"uidb36": user_part, "key": key})
        if not (user_part and link.is_valid()):
            raise invalid("key", _("This link has expired or was already used."))
        twice = dict.fromkeys(["password1", "password2"], body["new_password"])
        valid(ResetPasswordKeyForm(twice, user=link.reset_user), password1="new_password").save()
        password_reset.finalize_password_reset(plain, link.reset_user)
