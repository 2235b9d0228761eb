"""`Bill.parties`, with types."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from foundation.addresses import Address
from pricing.supply import Commodity


@dataclass(frozen=True, kw_only=True)
class Seller(Address):
    name: str
    vat_number: str
    email: str
    pec: str
    phone: str
    iban: str
    creditor_id: str
    has_example_details: bool


@dataclass(frozen=True, kw_only=True)
class Buyer(Address):
    first_name: str
    last_name: str
    business_name: str
    tax_code: str
    vat_number: str
    pec: str
    sdi_code: str

    @property
    def name(self) -> str:
        return self.business_name or f"{self.first_name} {self.last_name}".strip()


@dataclass(frozen=True, kw_only=True)
class Point(Address):
    commodity: Commodity
    code: str
    distributor_name: str
    fault_phone: str
    c: Decimal

    @property
    def code_name(self) -> str:
        return "PDR" if self.commodity is Commodity.GAS else "POD"


@dataclass(frozen=True, kw_only=True)
class DebitMandate:
    reference: str
    iban_country: str
    iban_ending: str


@dataclass(frozen=True, kw_only=True)
class Parties:
    supplier: Seller
    customer: Buyer
    point: Point
    mandate: DebitMandate | None  # only one that was active
    declared_yearly: int | None
    start_date: date
    end_date: date | None

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Parties":
        point, mandate = record["point"], record["mandate"]
        typed = {"commodity": Commodity(point["commodity"]), "c": Decimal(point["c"])}
        return cls(
            supplier=Seller(**_fields(Seller, record["supplier"])),
            customer=Buyer(**_fields(Buyer, record["customer"])),
            point=Point(**_fields(Point, point | typed)),
            mandate=DebitMandate(**_fields(DebitMandate, mandate)) if mandate["status"] == "active" else None,
            declared_yearly=record["yearly_consumption"],
            start_date=date.fromisoformat(record["start_date"]),
            end_date=record["end_date"] and date.fromisoformat(record["end_date"]),
        )


def _fields(kind: Any, record: Mapping[str, Any]) -> dict[str, Any]:
    return {name: record[name] for name in kind.__dataclass_fields__}
