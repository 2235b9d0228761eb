"""A sign-up in progress. The session keeps what was typed; each request checks it afresh."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django.http import HttpRequest, QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.queries import customers_of
from foundation.choices import COMMODITIES
from offers.models import OfferVersion
from offers.queries import open_version, open_versions, valid_quote
from subscriptions import extras
from subscriptions.models import Contract
from subscriptions.order import Order
from subscriptions.queries import contracts_of
from subscriptions.wizard.forms import (
    ADDRESS_FIELDS,
    HolderForm,
    PaymentForm,
    PointForm,
    SignForm,
    StepForm,
    SupplyForm,
)

REVIEW = "review"
_KNOWN_DETAILS = (
    "first_name",
    "last_name",
    "business_name",
    "tax_code",
    "vat_number",
    "phone",
    "pec",
    "sdi_code",
)
_QUOTED_DETAILS = ("yearly_consumption", "power_kw", "meter", "territory")


class OfferClosed(Exception):
    pass


@dataclass(frozen=True)
class Step:
    name: str
    title: str
    url: str
    is_done: bool


class Draft:
    def __init__(self, request: HttpRequest, slug: str, now: datetime) -> None:
        self._request, self._key, self.slug, self.now = request, f"sign_up:{slug}", slug, now
        self._state: dict[str, Any] = request.session.get(self._key) or {"id": str(uuid4()), "steps": {}}
        quote = valid_quote(request.GET.get("quote") or self._state.get("quote", ""), at=now)
        self.quote = quote if quote and quote.version.offer.slug == slug else None
        version = self.quote.version if self.quote else open_version(slug, at=now)
        if version is None:
            raise OfferClosed
        self.version = version
        self._forms: dict[str, Any] = {}

    @property
    def submission_id(self) -> str:
        return self._state["id"]

    def start_from(self, contract_id: str) -> None:
        """Begin again, with the details of the user's own supply that is to change supplier."""
        self._state |= {"steps": {}, "contract_id": contract_id}

    def keep(self, step: str | None = None, typed: QueryDict | None = None) -> None:
        """An earlier acceptance of the terms is dropped: it was given to what was shown then."""
        self._state["steps"].pop(REVIEW, None)
        if step and typed is not None:
            answers = {name: typed.getlist(name) for name in self.form(step).fields}
            self._state["steps"][step] = urlencode(answers, doseq=True)
            self._forms.clear()
        self._state["quote"] = str(self.quote.public_id) if self.quote else ""
        self._request.session[self._key] = self._state

    def discard(self) -> None:
        self._request.session.pop(self._key, None)

    @property
    def versions(self) -> list[OfferVersion]:
        supply = self.form("supply")
        companion = supply.is_valid() and supply.companions.get(supply.cleaned_data.get("companion"))
        return [self.version, companion] if companion else [self.version]

    @property
    def steps(self) -> list[Step]:
        """A step is done only if all before it are, since their answers shape its form."""
        titles = {
            "supply": _("Supply"),
            **{each.offer.commodity: str(COMMODITIES[each.offer.commodity]) for each in self.versions},
            "holder": _("Holder"),
            "payment": _("Payment"),
            REVIEW: _("Signature"),
        }
        steps, is_done = [], True
        for name, title in titles.items():
            is_done = is_done and name != REVIEW and self.form(name).is_valid()
            steps.append(
                Step(name, title, reverse("subscriptions:sign_up_step", args=[self.slug, name]), is_done)
            )
        return steps

    def form(self, step: str) -> Any:
        if step not in self._forms:
            typed = self._state["steps"].get(step)
            self._forms[step] = self._build(step, data=None if typed is None else QueryDict(typed))
            self._forms[step].full_clean()  # later steps read its answers
        return self._forms[step]

    def order(self, **signature: Any) -> Order:
        payment = self.form("payment")
        return Order(
            holder=self.form("holder").holder,
            points=tuple(self.form(each.offer.commodity).point for each in self.versions),
            payment=payment.payment,
            extras=payment.answers,
            early_start=self.form("supply").cleaned_data.get("early_start", False),
            **signature,
        )

    def _build(self, step: str, **options: Any) -> StepForm:
        if step == "supply":
            initial = {"use": self.quote.use} if self.quote else {}
            if present := self._present_contract:
                initial |= {name: getattr(present.point, name) for name in ADDRESS_FIELDS}
                initial |= {"use": present.use, "kind": present.customer.kind}
            return SupplyForm(version=self.version, companions=self._companions, initial=initial, **options)
        if step == "holder":
            supply = self.form("supply")
            own = customers_of(self._request.user).filter(kind=supply.holder_kind)
            if self._present_contract:
                own = own.filter(contracts=self._present_contract)
            known: dict[str, Any] = dict(own.values(*_KNOWN_DETAILS, *ADDRESS_FIELDS).last() or {})
            # Signing for a second home must not send the first one's bills there.
            known["bills_elsewhere"] = any(
                known[name] != supply.cleaned_data[name] for name in ADDRESS_FIELDS if name in known
            )
            return HolderForm(supply=supply, initial=known, **options)
        if step == "payment":
            user = self._request.user if isinstance(self._request.user, User) else None
            initial = {
                "holder_name": self.form("holder").holder.name,
                **extras.initial_from(self._request.session),
            }
            return PaymentForm(versions=self.versions, user=user, initial=initial, **options)
        if step == REVIEW:
            return SignForm(versions=self.versions, **options)
        version = next(each for each in self.versions if each.offer.commodity == step)
        quote = self.quote if version == self.version else None
        details = {name: getattr(quote, name) for name in _QUOTED_DETAILS} if quote else {}
        if (present := self._present_contract) and present.point.commodity == step:
            details |= {name: getattr(present.point, name) for name in ("code", "meter", "territory")}
            details |= {"yearly_consumption": present.yearly_consumption, "power_kw": present.power_kw}
        return PointForm(version=version, quote=quote, supply=self.form("supply"), initial=details, **options)

    @cached_property
    def _present_contract(self) -> Contract | None:
        wanted = self._state.get("contract_id")
        own = contracts_of(self._request.user) if wanted else ()
        return next((each for each in own if str(each.public_id) == wanted), None)

    @cached_property
    def _companions(self) -> list[OfferVersion]:
        """The supplier's open offers for the other commodity, that can be paid in the same way."""
        offer = self.version.offer
        others = open_versions(at=self.now).filter(
            offer__supplier=offer.supplier_id, payment_methods__overlap=self.version.payment_methods
        )
        return list(others.exclude(offer__commodity=offer.commodity))
