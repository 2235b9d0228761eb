"""The one shape of every error. Programs read its `code`, and people its `message`."""

from collections.abc import Iterable, Iterator
from math import ceil
from typing import Any, NamedTuple

from django.core import exceptions as django
from django.http import Http404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from rest_framework import exceptions as drf
from rest_framework import serializers
from rest_framework.fields import get_error_detail
from rest_framework.response import Response

from foundation.api.fields import Text

GENERAL_ERRORS = {
    "invalid_input": (400, _("Some of the values are not valid.")),
    "malformed_request": (400, _("The request could not be read. Send its body as JSON, in UTF-8.")),
    "not_authenticated": (401, _("Log in to go on: the token is missing, or no longer valid.")),
    "not_found": (404, _("There is nothing at this address.")),
    "method_not_allowed": (405, _("This address does not take that method.")),
    "request_too_large": (413, _("The request is too large.")),
    "unsupported_media_type": (415, _("Send the body as application/json.")),
    "idempotency_key_reused": (422, _("This Idempotency-Key was already used for a different request.")),
    "throttled": (429, _("Too many requests. Wait a little and try again.")),
    "server_error": (500, _("Something went wrong on our side. Try again soon.")),
}
# Django REST framework's Italian lacks these, so our catalogue has them.
gettext_noop("Must be a valid boolean.")
gettext_noop("Must be a valid UUID.")
gettext_noop("Not a valid string.")
gettext_noop("Ensure this field has at least {min_length} elements.")
gettext_noop("Ensure this field has no more than {max_length} elements.")
_CODES: dict[type[Exception], str] = {
    Http404: "not_found",
    drf.ParseError: "malformed_request",
    drf.NotAuthenticated: "not_authenticated",
    drf.MethodNotAllowed: "method_not_allowed",
    drf.UnsupportedMediaType: "unsupported_media_type",
    drf.Throttled: "throttled",
    django.RequestDataTooBig: "request_too_large",
    django.SuspiciousOperation: "malformed_request",
}
_WHOLE_REQUEST = (django.NON_FIELD_ERRORS, "non_field_errors")


class FieldError(NamedTuple):
    field: str
    code: str
    message: str


class FieldErrorSerializer(serializers.Serializer):
    field = Text(help_text="A path such as `points.0.code`. Empty if it is about no one field.")
    code = Text()
    message = Text()


class ErrorDetailSerializer(serializers.Serializer):
    code = Text(help_text="Never changes or is translated.")
    message = Text(help_text="Fit to show to the customer.")
    details = FieldErrorSerializer(many=True)


class ErrorSerializer(serializers.Serializer):
    error = ErrorDetailSerializer()


class ApiError(Exception):
    def __init__(self, status: int, code: str, message: str, details: Iterable[FieldError] = ()) -> None:
        super().__init__(message)
        self.status, self.code, self.message, self.details = status, code, message, list(details)
        self.headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}

    @classmethod
    def general(cls, code: str, details: Iterable[FieldError] = ()) -> "ApiError":
        status, message = GENERAL_ERRORS[code]
        return cls(status, code, str(message), details)

    def response(self) -> Response:
        return Response(ErrorSerializer({"error": self}).data, self.status, headers=self.headers)


def invalid(field: str, message: str) -> ApiError:
    return ApiError.general("invalid_input", [FieldError(field, "invalid", message)])


def not_found(message: str) -> ApiError:
    """For when the address is right, or the customer can be told more than that nothing is there."""
    return ApiError(404, "not_found", message)


def as_api_error(error: Exception) -> ApiError | None:
    """None for an error that is no fault of the caller's."""
    if isinstance(error, ApiError):
        return error
    if isinstance(error, django.ValidationError):
        return ApiError.general("invalid_input", _flattened(get_error_detail(error)))
    if isinstance(error, drf.ValidationError):
        return ApiError.general("invalid_input", _flattened(error.detail))
    code = next((code for kind, code in _CODES.items() if isinstance(error, kind)), None)
    if code is None:
        return None
    known = ApiError.general(code)
    if code == "throttled":
        known.headers["Retry-After"] = str(ceil(getattr(error, "wait", None) or 60))
    return known


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[FieldError]:
    if isinstance(detail, dict):
        for name, each in detail.items():
            yield from _flattened(each, path if name in _WHOLE_REQUEST else (*path, str(name)))
    elif isinstance(detail, list):
        for position, each in enumerate(detail):
            yield from _flattened(each, path if isinstance(each, str) else (*path, str(position)))
    else:
        yield FieldError(".".join(path), detail.code or "invalid", str(detail))
