from functools import wraps
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import redirect

from accounts.pages import CustomerRequest, View
from loyalty.greeners.queries import member_of


def members_only(view: View) -> View:
    """Passes the member after the request, and sends anyone else to the page where they can join."""

    @wraps(view)
    def with_member(request: CustomerRequest, **kwargs: Any) -> HttpResponseBase:
        member = member_of(request.user)
        return view(request, member, **kwargs) if member else redirect("loyalty:greeners")

    return with_member
