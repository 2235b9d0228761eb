from typing import Any

from django.conf import settings
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle


class _Limit(SimpleRateThrottle):
    def __init__(self, scope: str) -> None:
        self.scope, self.rate = scope, settings.API_RATE_LIMITS[scope]
        super().__init__()

    def get_cache_key(self, request: Request, view: Any) -> str:
        return f"api-rate:{self.scope}:{request.user.pk or self.get_ident(request)}"


def count_request(request: Request, scope: str) -> None:
    """Raises once the caller is over the rate that `API_RATE_LIMITS` sets for the scope."""
    limit = _Limit(scope)
    if not limit.allow_request(request, request.parser_context["view"]):
        raise Throttled(limit.wait())
