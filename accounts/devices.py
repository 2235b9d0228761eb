"""The tokens that apps log in with, one for each device."""

import secrets
from datetime import datetime, timedelta
from hashlib import sha256

from django.conf import settings
from django.db.models import QuerySet

from accounts.models import Device, User
from foundation.prepared import prepared

# Noting every use would turn each read into a write.
_USE_NOTED_EVERY = timedelta(minutes=15)


def log_in_device(*, user: User, name: str, now: datetime) -> tuple[Device, str]:
    """The caller has checked the password and any second factor. The token cannot be read again."""
    token = f"luc_{secrets.token_urlsafe(32)}"
    device = user.devices.create(
        name=name,
        token_hash=_hashed(token),
        password_mark=user.get_session_auth_hash(),
        logged_in_at=now,
        last_used_at=now,
    )
    user.last_login = now
    user.save(update_fields=["last_login"])
    return device, token


def use_token(*, token: str, now: datetime) -> Device | None:
    """The device that holds it, if it is still logged in."""
    device = next(iter(_holding(_hashed(token), _idle_limit(now))), None)
    if device is None or device.password_mark != device.user.get_session_auth_hash():
        return None
    if now - device.last_used_at >= _USE_NOTED_EVERY:
        Device.objects.filter(pk=device.pk).update(last_used_at=now)
    return device


def stay_logged_in(*, device: Device) -> None:
    """For the device on which the password has just been changed."""
    Device.objects.filter(pk=device.pk).update(password_mark=device.user.get_session_auth_hash())


def devices_of(user: User, now: datetime) -> QuerySet[Device]:
    logged_in = user.devices.filter(
        password_mark=user.get_session_auth_hash(), last_used_at__gt=_idle_limit(now)
    )
    return logged_in.order_by("-pk")


def forget_idle_devices(*, now: datetime) -> None:
    Device.objects.filter(last_used_at__lte=_idle_limit(now)).delete()


@prepared
def _holding(token_hash: str, used_after: datetime) -> QuerySet[Device]:
    held = Device.objects.filter(token_hash=token_hash, last_used_at__gt=used_after)
    return held.filter(user__is_active=True).select_related("user")


def _idle_limit(now: datetime) -> datetime:
    return now - timedelta(days=settings.API_TOKEN_IDLE_DAYS)


def _hashed(token: str) -> str:
    return sha256(token.encode()).hexdigest()
