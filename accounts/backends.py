"""The stock session store and login backend, with the queries that every request makes prepared."""

from datetime import datetime
from typing import Any

from allauth.account.auth_backends import AuthenticationBackend
from django.contrib.auth.models import Permission
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from foundation.prepared import prepared


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        found = _session_data(self.session_key or "", timezone.now())
        return self.decode(found[0]) if found else super().load()


class LoginBackend(AuthenticationBackend):
    def get_user(self, user_id: int) -> User | None:
        return next(filter(self.user_can_authenticate, _users(user_id)), None)

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        is_plain = user_obj.is_active and not user_obj.is_superuser
        if is_plain and not hasattr(user_obj, "_perm_cache"):  # where Django keeps them for a request
            user_obj._perm_cache = {f"{app}.{name}" for app, name in _permissions(user_obj.pk)}
        return super().get_all_permissions(user_obj, obj)


@prepared
def _session_data(key: str, now: datetime) -> QuerySet[Session, str]:
    return Session.objects.filter(pk=key, expire_date__gt=now).values_list("session_data", flat=True)


@prepared
def _users(user_id: int) -> QuerySet[User]:
    return User.objects.filter(pk=user_id)


@prepared
def _permissions(user_id: int) -> QuerySet[Permission, tuple[str, str]]:
    own, of_groups = (Permission.objects.filter(**{holder: user_id}) for holder in ("user", "group__user"))
    held = Permission.objects.filter(Q(pk__in=own) | Q(pk__in=of_groups))
    return held.order_by().values_list("content_type__app_label", "codename")
