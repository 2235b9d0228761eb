"""Lists come in pages. A cursor names the last row seen, so new rows never shift or repeat the next page."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.core import signing
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from foundation.api.errors import invalid


class Page(NamedTuple):
    results: Sequence[Any]
    next: str | None = None


class PageQuery(serializers.Serializer):
    cursor = serializers.CharField(required=False, help_text="Comes in the `next` link of the page before.")
    limit = serializers.IntegerField(min_value=1, max_value=100, default=20)


@cache
def page_of(row: type[serializers.Serializer]) -> type[serializers.Serializer]:
    fields = {
        "results": row(many=True),
        "next": serializers.CharField(allow_null=True, help_text="The next page's URL. Null on the last."),
    }
    return type(row.__name__.replace("Serializer", "Page"), (serializers.Serializer,), fields)


def paginate(request: Request, rows: QuerySet[Any], query: Mapping[str, Any]) -> Page:
    """The rows must be ordered by fields of their own that are never null, the last of them unique."""
    ordering, limit = [str(each) for each in rows.query.order_by], query["limit"]
    signer = signing.Signer(salt=f"cursor:{request.path}:{ordering}")
    if "cursor" in query:
        try:
            rows = rows.filter(_after(ordering, signer.unsign_object(query["cursor"])))
        except signing.BadSignature:
            raise invalid("cursor", _("This cursor is not from this list.")) from None
    found = list(rows[: limit + 1])
    if len(found) <= limit:
        return Page(found)
    cursor = signer.sign_object([str(getattr(found[limit - 1], each.lstrip("-"))) for each in ordering])
    return Page(found[:limit], replace_query_param(request.build_absolute_uri(), "cursor", cursor))


def _after(ordering: list[str], values: list[str]) -> Q:
    later, tied = Q(), Q()
    for field, value in zip(ordering, values, strict=True):
        name = field.lstrip("-")
        later |= tied & Q((f"{name}__{'gt' if name == field else 'lt'}", value))
        tied &= Q((name, value))
    return later
