"""What a visitor asks for at sign-up, and the checks on each part. None looks at anyone else's data."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accounts.models import Customer
from foundation.addresses import Address
from intake import codes
from offers.eligibility import refusals
from offers.models import OfferVersion, PaymentMethod, Quote
from pricing.rules import Condition, Event
from pricing.supply import AREA_OF_TERRITORY, Commodity, ElectricitySupply, GasSupply, Meter, Supply, Use
from subscriptions.change_preferences import delivery_problem
from subscriptions.suitability import HOURLY_PRICE_FROM_KW

_PERSON_TAX_CODE_LENGTH = 16
_REFUSED_FIELD = {"use": "use", "power": "power_kw", "consumption": "yearly_consumption"}


class Problem(NamedTuple):
    field: str  # empty if it is about no one field
    message: str


@dataclass(frozen=True, kw_only=True)
class Holder:
    kind: str
    address: Address
    first_name: str = ""
    last_name: str = ""
    business_name: str = ""
    tax_code: str = ""
    vat_number: str = ""
    phone: str = ""
    pec: str = ""
    sdi_code: str = ""

    def problems(self) -> Iterator[Problem]:
        is_business = self.kind == Customer.Kind.BUSINESS
        for name in (
            ("business_name", "vat_number") if is_business else ("first_name", "last_name", "tax_code")
        ):
            if not getattr(self, name).strip():
                yield Problem(name, _("This field is required."))
        yield from _code_problems("vat_number", self.vat_number, codes.clean_partita_iva)
        if found := list(_code_problems("tax_code", self.tax_code, codes.clean_codice_fiscale)):
            yield from found
        elif not is_business and 0 < len(self.identity["tax_code"]) < _PERSON_TAX_CODE_LENGTH:
            yield Problem("tax_code", _("A person's codice fiscale has 16 characters."))

    @property
    def name(self) -> str:
        return self.business_name or f"{self.first_name} {self.last_name}"

    @property
    def identity(self) -> dict[str, str]:
        """The fields that make one customer another, as they are stored."""
        is_business = self.kind == Customer.Kind.BUSINESS
        return {
            "kind": self.kind,
            "tax_code": self.tax_code and codes.clean_codice_fiscale(self.tax_code),
            "vat_number": codes.clean_partita_iva(self.vat_number) if is_business else "",
        }

    @property
    def details(self) -> dict[str, str]:
        is_business = self.kind == Customer.Kind.BUSINESS
        names = ("business_name", "pec", "sdi_code") if is_business else ("first_name", "last_name")
        return {name: getattr(self, name) for name in (*names, "phone")} | asdict(self.address)


@dataclass(frozen=True, kw_only=True)
class PointOrder:
    version: OfferVersion  # the one that the visitor was shown
    address: Address
    code: str  # a new connection may have none yet
    use: str
    yearly_consumption: int
    start_event: str = Event.SWITCH
    power_kw: Decimal | None = None
    meter: str = Meter.BANDS
    hourly_price: bool = False
    territory: str = ""
    quote: Quote | None = None

    @property
    def is_gas(self) -> bool:
        return self.version.offer.commodity == Commodity.GAS

    @property
    def clean_code(self) -> str:
        return self.code and (codes.clean_pdr if self.is_gas else codes.clean_pod)(self.code)

    @property
    def supply(self) -> Supply:
        if self.is_gas:
            return GasSupply(
                use=Use(self.use), area=AREA_OF_TERRITORY[self.territory], territory=self.territory
            )
        return ElectricitySupply(
            use=Use(self.use), power_kw=self.power_kw or Decimal(0), meter=Meter(self.meter)
        )

    def problems(self) -> Iterator[Problem]:
        if not self.code and self.start_event != Event.NEW_CONNECTION:
            yield Problem("code", _("This field is required."))
        yield from _code_problems("code", self.code, codes.clean_pdr if self.is_gas else codes.clean_pod)
        if missing := list(self._missing()):
            yield from missing
            return
        for refusal in refusals(
            version=self.version, supply=self.supply, yearly_consumption=self.yearly_consumption
        ):
            yield Problem(_REFUSED_FIELD.get(refusal.code, ""), refusal.message)
        if self.hourly_price and not has_hourly_option(self.version):
            yield Problem("hourly_price", _("This offer has no hourly price."))
        elif self.hourly_price and (self.power_kw or 0) < HOURLY_PRICE_FROM_KW:
            yield Problem("hourly_price", _("The hourly price needs 55 kW or more."))

    def _missing(self) -> Iterator[Problem]:
        is_given = {"use": self.use in list(Use), "meter": self.meter in list(Meter)}
        if self.is_gas:
            is_given["territory"] = self.territory in AREA_OF_TERRITORY
        else:
            is_given["power_kw"] = (self.power_kw or 0) > 0
        return (Problem(name, _("Enter a valid value.")) for name, given in is_given.items() if not given)


@dataclass(frozen=True, kw_only=True)
class Payment:
    method: str
    e_bill: bool = True
    holder_name: str = ""
    iban: str = ""
    authorises_debit: bool = False

    def problems(self, version: OfferVersion) -> Iterator[Problem]:
        if problem := delivery_problem(version, e_bill=self.e_bill):
            yield Problem("e_bill", problem)
        if self.method not in version.payment_methods:
            yield Problem("method", _("The offer does not allow this payment method."))
        elif self.method == PaymentMethod.DIRECT_DEBIT:
            for name in ("holder_name", "iban", "authorises_debit"):
                if not getattr(self, name):
                    yield Problem(name, _("Direct debit needs this."))
            yield from _code_problems("iban", self.iban, codes.clean_iban)


@dataclass(frozen=True, kw_only=True)
class Order:
    holder: Holder
    points: tuple[PointOrder, ...]  # electricity, gas or both, from one supplier
    payment: Payment
    accepts_terms: bool = False
    accepts_declarations: bool = False
    early_start: bool = False
    consents: tuple[str, ...] = ()
    extras: Mapping[str, Any] = field(default_factory=dict)

    def problems(self) -> Iterator[Problem]:
        offers = [point.version.offer for point in self.points]
        suppliers, commodities = {each.supplier_id for each in offers}, {each.commodity for each in offers}
        if len(suppliers) != 1 or len(commodities) < len(offers):
            yield Problem("", _("Choose electricity, gas or both, from one supplier."))
        yield from self.holder.problems()
        for point in self.points:
            yield from point.problems()
            yield from self.payment.problems(point.version)
            yield from use_problems(self.holder.kind, point.use)
        if not self.accepts_terms:
            yield Problem("accepts_terms", _("To sign, accept the terms."))
        if not self.accepts_declarations and any(point.version.declarations for point in self.points):
            yield Problem("accepts_declarations", _("This offer needs its declarations."))


def use_problems(holder_kind: str, use: str) -> Iterator[Problem]:
    if holder_kind == Customer.Kind.BUSINESS and use != Use.BUSINESS:
        yield Problem("kind", _("A home's supply must be in a person's name."))


def has_hourly_option(version: OfferVersion) -> bool:
    return any(rule.only_with is Condition.HOURLY_PRICE for rule in version.terms.rules)


def _code_problems(name: str, typed: str, clean: Callable[[str], str]) -> Iterator[Problem]:
    try:
        if typed:
            clean(typed)
    except codes.InvalidCode as error:
        yield Problem(name, error.describe(_))
