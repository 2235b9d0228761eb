"""One row of the table, read into unsaved models."""

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model

from accounts.models import Customer, Mandate
from foundation.formatting import short_date
from intake import codes
from intake.dates import parse_date
from intake.errors import gettext_noop
from intake.meters import Kind
from intake.meters.fields import KINDS as KINDS_IN_FILES
from intake.meters.fields import band_values
from intake.records import YES_OR_NO, Choices
from intake.tables import Row
from metering.customer_base.columns import (
    ADDRESS,
    LANGUAGES,
    LAYOUT,
    METER_CLASSES,
    METERS,
    METHODS,
    OPENING_VOLUMES,
    TAX_CLASSES,
    TERRITORIES,
    USES,
)
from metering.delivery import KINDS, total_and_bands
from metering.meter_data import Registers
from offers.models import OfferVersion, PaymentMethod
from offers.queries import published_versions
from pricing.bands import ROME
from pricing.periods import DAY
from pricing.supply import Commodity
from subscriptions.change_preferences import delivery_problem
from subscriptions.models import Contract, ContractTerms, SupplyPoint

Unsaved = TypeVar("Unsaved", bound=Model)


@dataclass
class Takeover:
    row: Row
    code_column: str
    customer: Customer
    language: str
    point: SupplyPoint
    contract: Contract
    terms: ContractTerms
    mandate: Mandate | None
    opening: Registers | None  # for point 0, until the point is stored


class TakeoverReader:
    def __init__(self, *, today: date) -> None:
        self._today = today
        self._versions: dict[str, dict[int, OfferVersion]] = {}
        for version in published_versions():
            self._versions.setdefault(version.offer.slug, {})[version.number] = version
        names = {slug: (next(iter(each.values())).offer.name,) for slug, each in self._versions.items()}
        self._offers = Choices(names)

    def __call__(self, row: Row) -> Takeover:
        columns = [name for name in LAYOUT.at_least_one_of if name in row.table]
        column = next(filter(row.text, columns), columns[0])
        version, point = self._version(row), _point(row, column)
        if point.commodity != version.offer.commodity:
            raise row.refusal(
                "offer", gettext_noop("this offer is not for a point like %(code)s"), code=point.code
            )
        customer, contract = _customer(row), _contract(row, version)
        latest = max(self._today, contract.billed_from_date)
        terms = ContractTerms(
            version=version,
            start_date=contract.start_date,
            counted_from_date=contract.start_date,
            duration_from_date=_day_between(row, "terms_date", contract.start_date, latest),
        )
        language = row.optional_choice("language", LANGUAGES, "it")
        mandate = _mandate(row, customer, contract, self._today)
        return Takeover(
            row, column, customer, language, point, contract, terms, mandate, _opening(row, point, contract)
        )

    def _version(self, row: Row) -> OfferVersion:
        versions = self._versions[row.parse("offer", self._offers)]
        real = [number for number, version in versions.items() if not version.is_demo]
        number = row.optional_whole_number("version") or (real[0] if len(real) == 1 else 0)
        if number not in versions:
            listed = ", ".join(map(str, sorted(versions)))
            raise row.refusal(
                "version", gettext_noop("give one of the offer's versions: %(numbers)s"), numbers=listed
            )
        return versions[number]


def _build(
    model: type[Unsaved], row: Row, values: Mapping[str, Any], columns: Mapping[str, str] = {}
) -> Unsaved:
    """The model's own validation decides, and the refusal names the column. None takes the default."""
    given = {name: value for name, value in values.items() if value is not None}
    for name, value in given.items():
        if isinstance(value, str):
            value = given[name] = " ".join(value.split())
            if any(unicodedata.category(letter) == "Cc" for letter in value):
                raise row.refusal(columns.get(name, name), gettext_noop("the text has control characters"))
        try:
            model._meta.get_field(name).clean(value, None)  # type: ignore[union-attr]
        except ValidationError as error:
            raise row.refusal(columns.get(name, name), "%(cause)s", cause=" ".join(error.messages)) from None
    return model(**given)


def _zeros_restored(width: int, clean: Callable[[str], str] = str) -> Callable[[str], str]:
    """A spreadsheet takes a code for a number and drops up to three leading zeros."""
    return lambda typed: clean(typed.zfill(width) if typed.isdigit() and len(typed) >= width - 3 else typed)


def _address(row: Row, prefix: str = "") -> dict[str, Any]:
    parsers: dict[str, Callable[[str], str]] = {"postcode": _zeros_restored(5), "province": str.upper}
    return {name: row.parse(prefix + name, parsers.get(name, str)) for name in ADDRESS}


def _positive(row: Row, name: str) -> Decimal | None:
    if (value := row.optional_quantity(name)) == 0:
        raise row.refusal(name, gettext_noop("it cannot be zero"))
    return value and value.normalize()


def _customer(row: Row) -> Customer:
    is_business = bool(row.text("business_name"))
    for name in ("vat_number",) if is_business and not row.text("tax_code") else ("tax_code",):
        row.parse(name, str)
    for name in () if is_business else ("first_name", "last_name"):
        row.parse(name, str)
    prefix = "billing_" if any(row.text(f"billing_{name}") for name in ADDRESS) else ""
    values = {
        **{name: row.text(name) for name in ("first_name", "last_name", "business_name", "phone")},
        **_address(row, prefix),
        "kind": (Customer.Kind.BUSINESS if is_business else Customer.Kind.PERSON).value,
        "tax_code": row.optional("tax_code", _zeros_restored(11, codes.clean_codice_fiscale)),
        "vat_number": row.optional("vat_number", _zeros_restored(11, codes.clean_partita_iva)),
        "email": row.text("email").lower(),
        "pec": row.text("pec").lower(),
        "sdi_code": "" if row.text("sdi_code") == "0" else row.text("sdi_code").upper(),
    }
    return _build(Customer, row, values, {name: prefix + name for name in ADDRESS})


def _point(row: Row, column: str) -> SupplyPoint:
    code = row.parse(column, codes.clean_exported_supply_code)
    values = {
        "code": code,
        **_address(row),
        **{name: row.text(name) for name in ("distributor_name", "fault_phone")},
    }
    if code.isdigit():
        values |= {
            "commodity": Commodity.GAS.value,
            "territory": row.parse("territory", TERRITORIES),
            "mezzogiorno": row.optional("mezzogiorno", YES_OR_NO),
            "meter_class": row.optional("meter_class", METER_CLASSES),
            "c": _positive(row, "c"),
            "pcs": _positive(row, "pcs"),
        }
    else:
        values |= {"commodity": Commodity.ELECTRICITY.value, "meter": row.optional("meter", METERS)}
    return _build(SupplyPoint, row, values)


def _contract(row: Row, version: OfferVersion) -> Contract:
    start_date, first_billed_date = row.day("start_date"), row.day("first_billed_date")
    if first_billed_date != start_date and (first_billed_date < start_date or first_billed_date.day != 1):
        raise row.refusal(
            "first_billed_date", gettext_noop("give the first day of supply, or the 1st of a later month")
        )
    is_electricity = version.offer.commodity == Commodity.ELECTRICITY
    if is_electricity:
        row.parse("power_kw", str)
    values = {
        "start_date": start_date,
        "first_billed_date": first_billed_date if first_billed_date != start_date else None,
        "use": row.parse("use", USES),
        "power_kw": _positive(row, "power_kw") if is_electricity else None,
        "available_kw": _positive(row, "available_kw") if is_electricity else None,
        "excise_class": row.optional("excise_class", TAX_CLASSES),
        "vat_class": row.optional("vat_class", TAX_CLASSES),
        "yearly_consumption": row.optional_whole_number("yearly_consumption"),
        "payment_method": row.optional("payment_method", METHODS) or _method_implied(row),
        "e_bill": row.optional_choice("e_bill", YES_OR_NO, True),
        **{field: row.optional_quantity(column) for field, column in OPENING_VOLUMES.items()},
    }
    contract = _build(Contract, row, values, OPENING_VOLUMES)
    contract.supplier = version.offer.supplier
    if contract.payment_method not in version.payment_methods:
        methods = ", ".join(version.payment_methods)
        raise row.refusal(
            "payment_method", gettext_noop("this offer is paid by: %(methods)s"), methods=methods
        )
    if problem := delivery_problem(version, e_bill=contract.e_bill):
        raise row.refusal("e_bill", "%(cause)s", cause=problem)
    return contract


def _method_implied(row: Row) -> str:
    return PaymentMethod.DIRECT_DEBIT.value if row.text("iban") else row.parse("payment_method", METHODS)


def _day_between(row: Row, name: str, first: date, last: date) -> date | None:
    if (day := row.optional(name, parse_date)) and not first <= day <= last:
        cause = gettext_noop("give a day from %(first)s to %(last)s")
        raise row.refusal(name, cause, first=short_date(first), last=short_date(last))
    return day


def _mandate(row: Row, customer: Customer, contract: Contract, today: date) -> Mandate | None:
    if contract.payment_method != PaymentMethod.DIRECT_DEBIT:
        return None
    if (signed_date := row.day("mandate_date")) > today:
        raise row.refusal("mandate_date", gettext_noop("%(day)s is in the future"), day=signed_date)
    values = {
        "iban": row.parse("iban", codes.clean_iban),
        "reference": row.parse("mandate_reference", str),
        "signed_at": datetime.combine(signed_date, time(12), ROME),
        "last_presented_date": _day_between(row, "last_debit_date", signed_date, today),
        "holder_name": row.text("account_holder") or customer.name,
        "creditor_id": contract.supplier.creditor_id,
    }
    return _build(Mandate, row, values, {"reference": "mandate_reference", "holder_name": "account_holder"})


def _opening(row: Row, point: SupplyPoint, contract: Contract) -> Registers | None:
    """The registers at the end of the last day that the other system billed."""
    if not (values := band_values(row, {"F0": "reading", "F1": "F1", "F2": "F2", "F3": "F3"})):
        return None
    total, bands = total_and_bands(values)
    if bands and point.commodity == Commodity.GAS:
        raise row.refusal("F1", gettext_noop("a POD takes readings in kWh, and a PDR in m3"))
    kind = KINDS[row.optional_choice("reading_kind", KINDS_IN_FILES, Kind.ACTUAL)]
    return Registers(0, contract.billed_from_date - DAY, total, bands, kind)
