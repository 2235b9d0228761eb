from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import resolve_url
from django.utils.cache import patch_vary_headers
from django_htmx.http import HttpResponseClientRedirect
from django_htmx.middleware import HtmxDetails

View = Callable[[HttpRequest], HttpResponse]


def whole_page_login(get_response: View) -> View:
    """Send the whole page to the login, where htmx would swap the login form into a fragment."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        htmx = HtmxDetails(request)
        if not htmx:
            return response
        if urlsplit(response.get("Location", "")).path == resolve_url(settings.LOGIN_URL):
            return HttpResponseClientRedirect(redirect_to_login(htmx.current_url_abs_path or "/").url)
        # Or the back button would show a cached fragment in place of the page at the same address.
        patch_vary_headers(response, ["HX-Request"])
        return response

    return middleware
