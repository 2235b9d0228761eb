import threading
from functools import cache
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from rest_framework.request import Request
from rest_framework.response import Response

from foundation.api.endpoint import Endpoint
from foundation.api.errors import not_found

# drf-spectacular resolves its extensions on first use, and fails if two threads do so at once.
_generating = threading.Lock()


def openapi_document() -> dict[str, Any]:
    with _generating:
        return _generate()


@cache
def _generate() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


class Schema(Endpoint):
    permission_classes = ()
    schema = None

    def get(self, request: Request) -> Response:
        return Response(openapi_document())


class Unknown(Endpoint):
    """Any other address, whatever the method."""

    schema = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.format_kwarg = None
        if not request.path.endswith("/"):
            raise not_found(_("Every address of the API ends in a slash."))
        raise Http404


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
