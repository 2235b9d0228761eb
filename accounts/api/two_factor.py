from typing import Any

from allauth.account.internal.flows.reauthentication import reauthenticate_by_password
from allauth.mfa.adapter import get_adapter
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal import flows as recovery_codes
from allauth.mfa.totp.forms import ActivateTOTPForm
from allauth.mfa.totp.internal import auth as totp
from allauth.mfa.totp.internal import flows
from allauth.mfa.utils import is_mfa_enabled
from django.core.cache import cache
from django.utils.translation import gettext as _
from rest_framework import serializers

from accounts.api.allauth_bridge import ConfirmationSerializer, allauth_request, confirmed_by_password, valid
from accounts.api.routes import ApiRequest, Routes
from foundation.api.errors import ApiError
from foundation.api.fields import Text, Texts

routes = Routes("Account")

_SETUP_SECONDS = 15 * 60


class TwoFactorSetupSerializer(serializers.Serializer):
    secret = Text()
    otpauth_url = Text(help_text="Opens an authenticator app, or makes the QR code for one.")


class TwoFactorCodeSerializer(serializers.Serializer):
    code = serializers.CharField(max_length=20)


class RecoveryCodesQuestionSerializer(ConfirmationSerializer):
    renew = serializers.BooleanField(default=False, help_text="Replace them with new ones.")


class RecoveryCodesSerializer(serializers.Serializer):
    recovery_codes = Texts(help_text="Those not used yet. Each works once.")


@routes.post(
    "me/two-factor/setup/",
    body=ConfirmationSerializer,
    returns=TwoFactorSetupSerializer,
    errors={"two_factor_already_on": 409},
)
def set_up_two_factor(request: ApiRequest, body: dict[str, str]) -> dict[str, str]:
    """Get a secret for an authenticator app.

    Activate it from the same device within 15 minutes.
    """
    with confirmed_by_password(request, body["password"]):
        if is_mfa_enabled(request.user):
            raise ApiError(409, "two_factor_already_on", _("Two-factor login is already on."))
        secret = totp.generate_totp_secret()
        cache.set(_setup_key(request), secret, _SETUP_SECONDS)
        return {"secret": secret, "otpauth_url": get_adapter().build_totp_url(request.user, secret)}


@routes.post(
    "me/two-factor/activate/",
    body=TwoFactorCodeSerializer,
    returns=RecoveryCodesSerializer,
    errors={"two_factor_not_set_up": 409},
)
def activate_two_factor(request: ApiRequest, body: dict[str, str]) -> dict[str, Any]:
    """Turn two-factor login on, with a first code from the app."""
    secret = cache.get(_setup_key(request))
    if secret is None or is_mfa_enabled(request.user):
        raise ApiError(409, "two_factor_not_set_up", _("Start setting up two-factor login again."))
    with allauth_request(request, "reauthenticate") as plain:
        reauthenticate_by_password(plain)  # this device gave it to get the secret
        plain.session[totp.SECRET_SESSION_KEY] = secret
        flows.activate_totp(plain, valid(ActivateTOTPForm(body, user=request.user)))
        cache.delete(_setup_key(request))
        return _unused_codes(plain)


@routes.post("me/two-factor/deactivate/", body=ConfirmationSerializer)
def deactivate_two_factor(request: ApiRequest, body: dict[str, str]) -> None:
    """Turn two-factor login off."""
    with confirmed_by_password(request, body["password"]) as plain:
        for app in Authenticator.objects.filter(user=request.user, type=Authenticator.Type.TOTP):
            flows.deactivate_totp(plain, app)


@routes.post(
    "me/two-factor/recovery-codes/",
    body=RecoveryCodesQuestionSerializer,
    returns=RecoveryCodesSerializer,
    errors={"two_factor_off": 409},
)
def get_recovery_codes(request: ApiRequest, body: dict[str, Any]) -> dict[str, Any]:
    """Show the recovery codes, or replace them."""
    with confirmed_by_password(request, body["password"]) as plain:
        if not is_mfa_enabled(request.user):
            raise ApiError(409, "two_factor_off", _("Two-factor login is off."))
        if body["renew"]:
            recovery_codes.generate_recovery_codes(plain)
        return _unused_codes(plain)


def _unused_codes(plain: Any) -> dict[str, Any]:
    codes, _may_view = recovery_codes.view_recovery_codes(plain)
    return {"recovery_codes": codes.get_unused_codes() if codes else []}


def _setup_key(request: ApiRequest) -> str:
    return f"two-factor-setup:{request.auth.public_id}"
