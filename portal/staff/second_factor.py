"""Where STAFF_TOTP_REQUIRED is on, a staff login reaches only its own account pages until it gives a code."""

from collections.abc import Callable
from typing import Any

from allauth.account.authentication import get_authentication_records
from allauth.mfa.models import Authenticator
from allauth.mfa.signals import authenticator_added
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

_SET_UP_HERE = "staff_totp_set_up_by"


class StaffSecondFactor(MiddlewareMixin):
    """Guards every view, not just the admin's: staff also open customers' PDFs at the portal's addresses."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *args: Any) -> HttpResponse | None:
        if not settings.STAFF_TOTP_REQUIRED or _is_always_open(request, view) or not request.user.is_staff:
            return None
        if not is_mfa_enabled(request.user, [Authenticator.Type.TOTP]):
            messages.warning(request, _("Staff must set up an authenticator app before anything else."))
            return redirect("mfa_activate_totp")
        if not _has_given_a_code(request):
            return redirect_to_login(request.get_full_path(), "mfa_reauthenticate")
        return None


@receiver(authenticator_added)
def remember_the_first_code(request: HttpRequest, authenticator: Authenticator, **kwargs: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        request.session[_SET_UP_HERE] = authenticator.user_id


def _is_always_open(request: HttpRequest, view: Callable[..., Any]) -> bool:
    is_language_switch = request.resolver_match and request.resolver_match.view_name == "accounts:language"
    return bool(is_language_switch) or view.__module__.startswith(("allauth.account.", "allauth.mfa."))


def _has_given_a_code(request: HttpRequest) -> bool:
    """A session opened by password alone does not become trusted when another one sets the app up."""
    return request.session.get(_SET_UP_HERE) == request.user.pk or any(
        record["method"] == "mfa" for record in get_authentication_records(request, request.user)
    )
