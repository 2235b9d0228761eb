from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.models import User
from loyalty.greeners.queries import member_of

View = Callable[..., HttpResponse]


def user_of(request: HttpRequest) -> User:
    """In a view that requires a login."""
    return cast(User, request.user)


def members_only(view: View) -> View:
    """Passes the member after the request, and sends anyone else to the page where they can join."""

    @login_required
    @wraps(view)
    def with_member(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        member = member_of(user_of(request))
        return view(request, member, **kwargs) if member else redirect("loyalty:greeners")

    return with_member
