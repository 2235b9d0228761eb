"""How every endpoint speaks HTTP: JSON in, one error shape out, limits, and ETags."""

import json
from collections.abc import Iterable
from mimetypes import guess_type
from typing import Any

from django.core.signals import got_request_exception
from django.http import HttpResponse, HttpResponseNotModified
from django.utils.cache import patch_vary_headers, set_response_etag
from django.utils.http import content_disposition_header, parse_etags
from django.utils.log import log_response
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from foundation.api.errors import ApiError, as_api_error
from foundation.api.throttling import count_request

PDF = "application/pdf"
ZIP = "application/zip"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(content: bytes, name: str) -> HttpResponse:
    media_type = XLSX if name.endswith(".xlsx") else guess_type(name)[0]
    disposition = content_disposition_header(True, name)
    return HttpResponse(content, content_type=media_type, headers={"Content-Disposition": disposition})


class _Parser(JSONParser):
    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            data = json.loads(parser_context["request"]._request.body.decode())
            # JSON can spell half a character, which could be neither stored nor quoted in an error.
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except (ValueError, RecursionError) as error:
            raise ParseError from error
        return data


class _WhateverIsAccepted(DefaultContentNegotiation):
    """An app that asks for a PDF still has to read our errors."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class Endpoint(APIView):
    parser_classes = [_Parser]
    content_negotiation_class = _WhateverIsAccepted
    http_method_names = ["get", "head", "post", "put", "patch", "delete"]

    def check_throttles(self, request: Request) -> None:
        count_request(request, "user" if request.user.is_authenticated else "anonymous")

    def handle_exception(self, exc: Exception) -> Response:
        if known := as_api_error(exc):
            return known.response()
        response, request = ApiError.general("server_error").response(), self.request._request
        got_request_exception.send(sender=None, request=request)
        log_response(
            "Internal Server Error: %s", request.path, response=response, request=request, exception=exc
        )
        return response

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        if request.method in ("GET", "HEAD") and response.status_code == 200:
            response = _unless_known(request, response)
            response["Cache-Control"] = "private, no-cache"
        else:
            response["Cache-Control"] = "no-store"
        patch_vary_headers(response, ["Authorization"])
        return response


def _unless_known(request: Request, response: HttpResponse) -> HttpResponse:
    if isinstance(response, Response):
        response.render()
    etag = set_response_etag(response)["ETag"]
    # A proxy that compresses an answer weakens its tag.
    known = {each.removeprefix("W/") for each in parse_etags(request.headers.get("If-None-Match", ""))}
    return HttpResponseNotModified(headers={"ETag": etag}) if known & {etag, "*"} else response
