"""Every route in the URL map, and how to point it at the owner's things."""

import re
from functools import cache
from typing import NamedTuple

from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.urls import URLResolver, get_resolver

from offers.models import OfferVersion
from subscriptions.models import Contract

_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")
_GROUP = re.compile(r"\(\?P<(\w+)>[^)]*\)")

# What `<uuid:public_id>` names, by how the route begins. The first match counts.
_PUBLIC_IDS = {
    "profile/details/": "customer_id",
    "profile/messages/": "enquiry_id",
    "contracts/<uuid:public_id>/documents/": "signed_contract_id",
    "contracts/<uuid:public_id>/ripensamento/": "signed_contract_id",
    "contracts/<uuid:public_id>/consents/": "application_id",
    "contracts/": "contract_id",
    "consumption/<uuid:public_id>/cuscinetto/": "rata_fissa_id",
    "consumption/": "contract_id",
    "bills/": "bill_id",
    "payments/bills/": "bill_id",
    "payments/supplies/": "contract_id",
    "payments/mandates/": "mandate_id",
    "payments/cards/paid/": "payment_id",
    "payments/cards/saved/": "setup_id",
}
# Routes that need a particular one of the owner's contracts.
_CONTRACTS = {"donation": "donating_id", "association": "donating_id", "rata-fissa": "rata_fissa_id"}

# Parameters that name nobody's data, with a value that works.
IMPERSONAL = {
    "slug": "sunlight-luce",
    "number": 1,
    "name": "supply",
    "kind": "pod",
    "year": 2026,
    "extension": "csv",
    "url": "nothing-here",
    "app_label": "billing",
}
# Secrets that are sent by mail or shared on purpose.
TOKENS = {"key": "not-a-key", "uidb36": "1", "code": "NOSUCHCODE"}


class UnknownRoute(AssertionError):
    pass


class Route(NamedTuple):
    pattern: str
    name: str
    view: object

    @property
    def parameters(self):
        """Each name, with its converter."""
        return {name: converter for converter, name in _PARAMETER.findall(self.pattern)}

    @property
    def is_admin(self):
        return self.pattern.startswith("admin/")

    @property
    def model_admin(self):
        address = "/".join(self.pattern.split("/")[1:3])
        return _model_admins().get(address) if self.is_admin else None

    @property
    def methods(self):
        others = [
            each for each in ("put", "patch", "delete") if hasattr(getattr(self.view, "cls", None), each)
        ]
        return ["GET", "POST", *map(str.upper, others)]

    def address(self, world, **instead):
        def fill(match):
            return str(instead.get(match[2]) or self._value(match[2], world))

        return "/" + _PARAMETER.sub(fill, self.pattern)

    def _value(self, name, world):
        values = IMPERSONAL | TOKENS | world.ids
        if self.is_admin:
            values |= _admin_values(self, world)
        elif name == "public_id":
            name = next((each for start, each in _PUBLIC_IDS.items() if self.pattern.startswith(start)), name)
        elif name == "contract_id":
            name = next((each for word, each in _CONTRACTS.items() if word in self.pattern), name)
        if name not in values:
            raise UnknownRoute(f"Say in {__name__} how to fill <{name}> of {self.pattern}")
        return values[name]


def all_routes(patterns=None, prefix="", namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + _GROUP.sub(r"<\1>", str(each.pattern)).strip("^$")
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from all_routes(each.url_patterns, pattern, inner)
        else:
            yield Route(pattern, f"{namespace}{each.name or ''}", each.callback)


@cache
def _model_admins():
    return {
        f"{model._meta.app_label}/{model._meta.model_name}": model_admin
        for model, model_admin in admin.site._registry.items()
    }


def _admin_values(route, world):
    if route.model_admin is None:
        kind = ContentType.objects.get_for_model(Contract)
        return {"content_type_id": kind.pk, "object_id": world.rows[Contract]}
    model = route.model_admin.model
    if model not in world.rows:
        raise UnknownRoute(f"Give the world a {model._meta.label} for {route.pattern}")
    values = dict.fromkeys(["pk", "id", "object_id"], world.rows[model])
    return values | (
        {"kind": "yearly_fee", "key": world.rule_key} if model is OfferVersion else {"kind": "indices"}
    )
