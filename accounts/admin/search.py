import re
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.contrib.admin.utils import lookup_spawns_duplicates
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.find_customers import find_customers
from foundation.admin import LargeTableAdmin

MOST_MATCHES = 100
CUSTOMER_NAME = ("customer__first_name", "customer__last_name", "customer__business_name")
BILL_NUMBER = re.compile(r"(\w+?)\W*(20\d\d)\W*(\d{1,7})")

_LONGEST_TERM = 200


class SearchAsTyped(LargeTableAdmin):
    """Tries `search_fields` in turn until one finds something, since no index serves an OR across tables.

    Each is a whole lookup, such as `point__code__exact`, or a path to a customer, who is found by name,
    e-mail or tax id.
    """

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        if not (typed := tidy(search_term)):
            return queryset, False
        for condition in self.searches(request, queryset, typed):
            if (found := queryset.filter(condition)).exists():
                lookup: Any = condition.children[0]
                return found, lookup_spawns_duplicates(self.opts, lookup[0])
        return queryset.none(), False

    def searches(self, request: HttpRequest, rows: QuerySet[Any], typed: str) -> Iterator[Q]:
        for field in self.get_search_fields(request):
            if field.endswith("customer"):
                yield one_of(request, field, find_customers(typed, limit=MOST_MATCHES + 1))
            elif field.endswith("startswith"):
                # Apart from the list's order, in which the matches may all come last.
                keys = rows.filter(spelt_as(field, typed)).order_by().values_list("pk", flat=True)
                yield one_of(request, "pk", list(keys[: MOST_MATCHES + 1]))
            else:
                yield spelt_as(field, typed)


def tidy(search_term: str) -> str:
    return " ".join(search_term.replace("\0", "").split())[:_LONGEST_TERM]


def one_of(request: HttpRequest, field: str, keys: list[int]) -> Q:
    if len(keys) > MOST_MATCHES:
        notice = _("There are many matches, so only %(count)s were taken. Type some more.")
        messages.warning(request, notice % {"count": MOST_MATCHES})
    return Q((f"{field}__among", keys[:MOST_MATCHES]))


def spelt_as(lookup: str, typed: str) -> Q:
    """However a code is stored: `it 001e…` finds IT001E…, and `sor 2026/12` finds SOR-2026-0000012."""
    spellings = {typed, typed.lower(), typed.upper().replace(" ", ""), re.sub(r"\W", "", typed.upper())}
    if number := BILL_NUMBER.fullmatch(typed.upper()):
        spellings.add(f"{number[1]}-{number[2]}-{number[3]:0>7}")
    return Q(*((lookup, each) for each in sorted(spellings) if each), _connector=Q.OR)
