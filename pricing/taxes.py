"""Excise, the regional gas surcharge and VAT."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from pricing.lines import Group, Input
from pricing.money import ZERO, volume
from pricing.periods import Period, month_of
from pricing.prices import Basis, Counter, Measure, PriceList, published_prices
from pricing.rates import Lookup, Rate, RateKey, RateReader, Rates
from pricing.supply import ElectricitySupply, GasSupply, Supply, TaxClass, Use

EXEMPTION = RateKey("accisa_electricity_exempt")
_LAZIO_SOUTH = "Lazio ex Cassa del Mezzogiorno"


class Exemption(NamedTuple):
    """A resident's monthly excise-free kWh, which shrink one for one beyond the claw-back threshold."""

    allowance: Decimal
    claw_back_from: Decimal

    def taxable(self, kwh: Decimal) -> Decimal:
        exempt = max(ZERO, self.allowance - max(ZERO, kwh - self.claw_back_from))
        return max(ZERO, kwh - exempt)


class Excise(NamedTuple):
    price_list: PriceList
    exemption: Exemption | None


@lru_cache(maxsize=2048)
def excise_for(supply: Supply, period: Period, rates: Rates) -> Excise:
    reader = RateReader(rates)
    if isinstance(supply, GasSupply):
        prices = [
            price
            for key in gas_excise_keys(supply)
            for price in published_prices(key, Group.EXCISE, Basis.VOLUME, period, reader)
        ]
        return Excise(PriceList.of(prices, reader), None)

    key = RateKey("accisa_electricity", customer_class=supply.excise_class or supply.usual_tax_class)
    prices = list(published_prices(key, Group.EXCISE, Basis.ENERGY, period, reader, Counter.MONTH))
    if supply.use is not Use.RESIDENT or supply.power_kw > 3:
        return Excise(PriceList.of(prices, reader), None)

    limits = [reader.on(key, period.start)[0] for key in (EXEMPTION, _claw_back_key(supply))]
    inputs = Input.of("kWh esenti", limits[0]), Input.of("soglia di recupero", limits[1])
    prices = [
        replace(price, measure=Measure.TAXABLE, formula=price.formula.within("$", *inputs))
        for price in prices
    ]
    exemption = Exemption(*(for_days_supplied(limit.value, period) for limit in limits))
    return Excise(PriceList.of(prices, reader), exemption)


def for_days_supplied(monthly_threshold: Decimal, period: Period) -> Decimal:
    return volume(monthly_threshold * period.days / month_of(period.start).days)


def _claw_back_key(supply: ElectricitySupply) -> RateKey:
    power = "up_to_1.5_kw" if supply.power_kw <= Decimal("1.5") else "up_to_3_kw"
    return RateKey("accisa_electricity_clawback", customer_class=power)


def gas_excise_keys(supply: GasSupply) -> tuple[RateKey, RateKey]:
    tax_class = supply.excise_class or supply.usual_tax_class
    southern = supply.mezzogiorno or supply.territory == _LAZIO_SOUTH
    zone = ("mezzogiorno" if southern else "ordinary") if tax_class is TaxClass.DOMESTIC else ""
    territory = _LAZIO_SOUTH if southern and supply.territory == "Lazio" else supply.territory
    return (
        RateKey("accisa_gas", customer_class=tax_class, territory=zone),
        RateKey("addizionale_gas", customer_class=tax_class, territory=territory),
    )


@dataclass(frozen=True, slots=True)
class Vat:
    on_consumption: tuple[Rate, ...]  # by bracket of the calendar year's consumption
    on_the_rest: Decimal
    lookups: frozenset[Lookup]


@lru_cache(maxsize=2048)
def vat_for(supply: Supply, invoice_date: date, rates: Rates) -> Vat:
    reader = RateReader(rates)
    tax_class = supply.vat_class or supply.usual_tax_class
    brackets = reader.on(RateKey(f"iva_{supply.commodity}", customer_class=tax_class), invoice_date)
    rest = brackets[0]
    if isinstance(supply, GasSupply):
        rest = reader.on(RateKey("iva_gas", customer_class="fixed_quotas"), invoice_date)[0]
    return Vat(tuple(brackets), rest.value, frozenset(reader.lookups))
