import re
from collections.abc import Iterator

from django.db.models import F, Q

from accounts.models import Customer
from accounts.models.customer import NAME_WORDS
from foundation.words import beginning_with

_PUBLIC_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_SHORTEST_TAX_ID = 6


def find_customers(typed: str, *, limit: int) -> list[int]:
    """The newest customers with this public id, or whose name, e-mail or tax id begins like this."""
    customers = Customer.objects.alias(words=NAME_WORDS)
    for condition in _conditions(typed.strip()):
        # `+ 0` keeps the planner from walking the whole primary key in the hope of an early match.
        newest_first = customers.filter(condition).order_by((F("pk") + 0).desc())
        if found := list(newest_first.values_list("pk", flat=True)[:limit]):
            return found
    return []


def _conditions(typed: str) -> Iterator[Q]:
    """The likeliest first. Each has an index of its own."""
    if _PUBLIC_ID.fullmatch(typed):
        yield Q(public_id=typed)
    elif "@" not in typed:
        yield Q(words=beginning_with(typed))
        code = re.sub(r"\W", "", typed).upper()
        if len(code) >= _SHORTEST_TAX_ID:
            yield Q(tax_code__startswith=code) | Q(vat_number__startswith=code.removeprefix("IT"))
    address = re.search(r"[^\s<:]*@[^\s>]*", typed)  # as pasted from a mail: Name <address>
    email = address[0] if address else typed
    yield Q(email__istartswith=email)
    yield Q(user__email__startswith=email.lower())
