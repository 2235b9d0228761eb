"""What the pages behind the login have in common."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLResolver
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.models import User

View = Callable[..., HttpResponseBase]


class CustomerRequest(HttpRequest):
    user: User


def private_page(view: View) -> View:
    """Read-only, and kept out of every cache, so that Back shows nothing after a logout."""
    return require_safe(_private(view))


def private_form(view: View) -> View:
    return require_http_methods(["GET", "HEAD", "POST"])(_private(view))


def private_action(view: View) -> View:
    """What a button posts to. It has no page of its own, so a login does not lead back to it."""
    return require_POST(never_cache(login_required(view, redirect_field_name=None)))


def never_cached(routes: URLResolver) -> URLResolver:
    """Keeps all of another package's pages out of every cache."""
    for route in routes.url_patterns:
        if isinstance(route, URLResolver):
            never_cached(route)
        else:
            route.callback = never_cache(route.callback)
    return routes


def posted(request: HttpRequest) -> Any:
    """A form's data: none until it is sent."""
    return request.POST if request.method == "POST" else None


def _private(view: View) -> View:
    return never_cache(login_required(view))
