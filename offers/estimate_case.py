from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from offers.cases import Case, published_version
from pricing.errors import InvalidInput
from pricing.estimate import estimate_year
from pricing.lines import Group
from pricing.profiles import HOUSEHOLD_BANDS
from pricing.rates import Rates
from pricing.records import from_record, read_value
from pricing.rules import Condition, Event
from pricing.supply import Commodity, GasSupply, standard_volume
from pricing.terms import Terms
from pricing.yardsticks import plain_terms

GROUPS = (Group.SALE, Group.NETWORK, Group.SYSTEM, Group.OTHER, Group.EXCISE)


@dataclass(frozen=True, kw_only=True)
class YearlyCase(Case):
    """A conditional discount counts only if the case asks for it."""

    yearly_consumption: Decimal
    e_bill: bool = False
    direct_debit: bool = False
    hourly_price: bool = False


def estimate_case(record: Any, *, rates: Rates) -> dict[str, Any]:
    if not isinstance(record, Mapping):
        raise InvalidInput(f"expected an object with named values, not {record!r}")
    case = from_record(YearlyCase, {name: value for name, value in record.items() if name != "offer"})
    terms = _terms(record.get("offer"), case)
    supply = case.supply_of(terms.commodity)
    yearly = case.yearly_consumption
    year = estimate_year(
        terms=terms,
        supply=supply,
        yearly_consumption=standard_volume(yearly, case.c) if isinstance(supply, GasSupply) else yearly,
        month=case.first_day,
        rates=case.rates_from(rates),
        band_shares=HOUSEHOLD_BANDS,
        conditions=frozenset(condition for condition in Condition if getattr(case, condition)),
        start=Event.SWITCH,
    )
    by_group = year.by_group()
    return {
        "name": case.name,
        **{group.value: by_group[group] for group in GROUPS},
        "before_taxes": year.before_taxes,
        "vat": year.vat,
        "total": year.total,
        "rests_on_example": year.rests_on_example,
    }


def _terms(offer: Any, case: YearlyCase) -> Terms:
    if isinstance(offer, str):
        return published_version(offer, case.version).terms
    if not isinstance(offer, Mapping) or offer.keys() != {"yearly_fee", "unit_price"}:
        raise InvalidInput("offer must be a catalogue slug, or an object with yearly_fee and unit_price")
    given = offer["unit_price"] if isinstance(offer["unit_price"], Mapping) else {"F0": offer["unit_price"]}
    return plain_terms(
        Commodity.GAS if case.supply.keys() & {"area", "territory"} else Commodity.ELECTRICITY,
        yearly_fee=read_value(Decimal, offer["yearly_fee"], "yearly_fee"),
        unit_price={band: read_value(Decimal, price, "unit_price") for band, price in given.items()},
    )
