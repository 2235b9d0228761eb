from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from offers.cases import Case, published_version
from pricing.consumption import Consumption
from pricing.errors import InvalidInput
from pricing.lines import Group
from pricing.money import ZERO
from pricing.month import SupplyMonth, price_month
from pricing.periods import Period, month_of
from pricing.rates import Rates
from pricing.records import from_record, read_value
from pricing.rules import Condition
from pricing.supply import GasSupply, Supply, standard_volume
from pricing.terms import AppliedTerms


@dataclass(frozen=True, kw_only=True)
class MonthlyCase(Case):
    offer: str
    activation: date
    last_day: date | None = None
    consumption: dict
    used_before: Decimal = ZERO
    e_bill: bool = True
    direct_debit: bool = False
    hourly_price: bool = False


def price_case(record: Any, *, rates: Rates) -> dict[str, Any]:
    case = from_record(MonthlyCase, record)
    terms = published_version(case.offer, case.version).terms
    supply = case.supply_of(terms.commodity)
    supplied = Period.through(case.activation, case.last_day)
    period = supplied.overlap(month_of(case.first_day))
    if not period:
        raise InvalidInput(f"nothing is supplied in {case.month}: check activation and last_day")
    month = SupplyMonth(
        period=period,
        supply=supply,
        terms=(AppliedTerms(terms, supplied, case.activation),),
        consumption=_consumption(case, supply),
        conditions=frozenset(condition for condition in Condition if getattr(case, condition)),
    )
    priced = price_month(month, case.rates_from(rates))
    totals = priced.totals
    return {
        "name": case.name,
        "lines": [
            {
                "code": line.code,
                "group": line.group,
                "band": line.band,
                "first_day": line.period.start,
                "last_day": line.period.last_day,
                "quantity": line.quantity,
                "unit": line.unit,
                "unit_price": line.unit_price,
                "amount": line.amount,
                "vat_rate": line.vat_rate,
            }
            for line in priced.lines
        ],
        **{
            group.value: totals.by_group[group]
            for group in (Group.SALE, Group.NETWORK, Group.SYSTEM, Group.EXCISE)
        },
        "vat": totals.vat,
        "total": totals.total,
        "rests_on_example": any(line.formula.rests_on_example for line in priced.lines),
    }


def _consumption(case: MonthlyCase, supply: Supply) -> Consumption:
    given = {
        name: read_value(Decimal, value, f"consumption {name}") for name, value in case.consumption.items()
    }
    for name, value in (given | {"used_before": case.used_before}).items():
        if value < 0:
            raise InvalidInput(f"negative consumption: {name} is {value}")
    peak = given.pop("peak", None)
    bands = None
    match sorted(given), isinstance(supply, GasSupply):
        case ["m3"], True:
            total = standard_volume(given["m3"], case.c)
        case ["F0"], False:
            total = given["F0"]
        case ["F1", "F2", "F3"], False:
            bands = given["F1"], given["F2"], given["F3"]
            total = sum(bands, ZERO)
        case names, is_gas:
            wanted = "m3" if is_gas else "either F1, F2 and F3, or F0"
            raise InvalidInput(f"consumption needs {wanted}, but has {', '.join(names) or 'nothing'}")
    return Consumption(total, bands, peak, case.used_before, case.used_before)
