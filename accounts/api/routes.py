"""Turns plain functions into endpoints.

    routes = Routes("Bills")

    @routes.get("bills/<uuid:bill_id>/", returns=BillSerializer)
    def get_bill(request: ApiRequest, bill_id: UUID) -> Bill: ...

A function gets its checked input as `query` and `body`. `Operation` lists the options.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import groupby
from typing import Any, TypeVar

from django.http import HttpResponseBase, QueryDict
from django.urls import URLPattern, path
from rest_framework.permissions import AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from accounts.api.idempotency import answer_once
from accounts.models import Device, User
from foundation.api.endpoint import Endpoint
from foundation.api.errors import ApiError
from foundation.api.operation import Operation
from foundation.api.throttling import count_request

Function = TypeVar("Function", bound=Callable[..., Any])


class ApiRequest(Request):
    """A request with a valid token."""

    user: User
    auth: Device


class Routes:
    def __init__(self, topic: str, **defaults: Any) -> None:
        self.operations: list[Operation] = []
        self._defaults = {"topic": topic, **defaults}
        self.get, self.post = partial(self._add, "get"), partial(self._add, "post")
        self.put, self.patch = partial(self._add, "put"), partial(self._add, "patch")
        self.delete = partial(self._add, "delete")
        self.create = partial(self._add, "post", status=201, is_idempotent=True)

    def _add(self, method: str, route: str, **options: Any) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            operation = Operation(function=function, method=method, path=route, **self._defaults | options)
            self.operations.append(operation)
            return function

        return register

    @property
    def urls(self) -> list[URLPattern]:
        """The operations on one path follow each other, and the first gives the route its name."""
        return [_route(*same) for _, same in groupby(self.operations, lambda each: each.path)]


def _route(*operations: Operation) -> URLPattern:
    first = operations[0]
    permission = AllowAny if all(each.is_public for each in operations) else IsAuthenticated
    handlers = {each.method: _handler(each) for each in operations}
    view: Any = type(first.function.__name__, (Endpoint,), {"permission_classes": [permission], **handlers})
    return path(first.path, view.as_view(), name=first.function.__name__)


def _handler(operation: Operation) -> Callable[..., HttpResponseBase]:
    def handler(view: Endpoint, request: Request, **arguments: Any) -> HttpResponseBase:
        perform = partial(_perform, operation, request, arguments)
        return answer_once(request, perform) if operation.is_idempotent else perform()

    return operation.documented(handler)


def _perform(operation: Operation, request: Request, arguments: dict[str, Any]) -> Any:
    if operation.query:
        arguments["query"] = _checked(operation.query(data=request.query_params.dict()))
    if operation.body:
        # No body at all can arrive as an empty form, in which a missing boolean would read as false.
        sent = {} if isinstance(request.data, QueryDict) else request.data
        arguments["body"] = _checked(operation.body(data=sent))
    if operation.limit:
        count_request(request, operation.limit)
    try:
        result = operation.function(request, **arguments)
    except tuple(operation.refusals) as refusal:
        code = next(code for kind, code in operation.refusals.items() if isinstance(refusal, kind))
        raise ApiError(409, code, str(refusal)) from refusal
    if isinstance(operation.returns, str):
        return result
    data = _writer(operation.returns).to_representation(result) if operation.returns else None
    return Response(data, operation.success)


@cache
def _writer(shape: type[Serializer]) -> Serializer:
    """Building a serializer's fields costs more than filling them, and writing keeps no state."""
    return shape()


def _checked(serializer: Any) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
