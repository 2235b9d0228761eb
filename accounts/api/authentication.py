from typing import Any

from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request

from accounts.devices import use_token
from accounts.models import Device, User


class DeviceToken(BaseAuthentication):
    """Only the API reads tokens, and it reads no cookie. A stale token counts as none, so login still works."""

    def authenticate(self, request: Request) -> tuple[User, Device] | None:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        device = use_token(token=token.strip(), now=timezone.now()) if scheme.lower() == "bearer" else None
        return (device.user, device) if device else None


class DeviceTokenScheme(OpenApiAuthenticationExtension):
    target_class = DeviceToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
