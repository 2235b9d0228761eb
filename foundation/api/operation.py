"""What an operation takes, returns and refuses. The same record drives its checks and its OpenAPI entry."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.serializers import Serializer

from foundation.api.errors import GENERAL_ERRORS, ErrorSerializer

IDEMPOTENCY_KEY = r"^[!-~]{1,255}$"

_KEY_HEADER = OpenApiParameter(
    "Idempotency-Key",
    location="header",
    pattern=IDEMPOTENCY_KEY,
    description="A random value, such as a UUID. Sent again within a day, the request gets its first answer.",
)
_ETAG_HEADERS = [
    OpenApiParameter("If-None-Match", location="header", description="The `ETag` of a copy that you hold."),
    OpenApiParameter("ETag", location="header", response=[200, 304]),
]


@dataclass(frozen=True, kw_only=True)
class Operation:
    function: Callable[..., Any]  # its name is the operation's id, and its docstring the description
    method: str
    path: str
    topic: str
    is_public: bool = False
    query: type[Serializer] | None = None
    body: type[Serializer] | None = None
    returns: type[Serializer] | str | None = None  # a string is the media type of a file
    status: int = 200
    is_idempotent: bool = False
    limit: str = ""  # a rate in API_RATE_LIMITS, on top of the caller's general one
    refusals: Mapping[type[Exception], str] = field(default_factory=dict)  # each a 409 with that code
    errors: Mapping[str, int] = field(default_factory=dict)  # other codes that it raises, with their status

    @property
    def success(self) -> int:
        return 204 if self.returns is None and self.status == 200 else self.status

    def documented(self, handler: Callable[..., Any]) -> Callable[..., Any]:
        summary, _, description = (inspect.getdoc(self.function) or "").partition("\n\n")
        parameters: list[Any] = [self.query] if self.query else []
        parameters += _ETAG_HEADERS if self.method == "get" else [_KEY_HEADER] * self.is_idempotent
        codes = self._error_codes()
        return extend_schema(
            operation_id=self.function.__name__,
            summary=summary.removesuffix("."),
            description=description,
            tags=[self.topic],
            parameters=parameters,
            request=self.body,
            responses=self._responses(codes),
            extensions={"x-error-codes": codes},
        )(handler)

    def _error_codes(self) -> dict[str, int]:
        applies = {
            "invalid_input": self.query or self.body or self.is_idempotent,
            "malformed_request": self.body,
            "not_authenticated": not self.is_public,
            "not_found": "<" in self.path,
            "unsupported_media_type": self.body,
            "idempotency_key_reused": self.is_idempotent,
            "throttled": True,
        }
        general = {code: GENERAL_ERRORS[code][0] for code, found in applies.items() if found}
        return general | dict.fromkeys(self.refusals.values(), 409) | dict(self.errors)

    def _responses(self, codes: Mapping[str, int]) -> dict[Any, Any]:
        phrase = HTTPStatus(self.success).phrase
        responses: dict[Any, Any] = {}
        if isinstance(self.returns, str):
            responses[self.success, self.returns] = OpenApiResponse(OpenApiTypes.BINARY, phrase)
        else:
            responses[self.success] = OpenApiResponse(self.returns, phrase)
        if self.method == "get":
            responses[304] = OpenApiResponse(None, "Not Modified")
        for status in sorted(set(codes.values())):
            names = ", ".join(f"`{code}`" for code in codes if codes[code] == status)
            responses[status] = OpenApiResponse(ErrorSerializer, names)
        return responses
