"""Network and system charges. Which ones a supply owes is listed here, so a missing value is noticed."""

from collections.abc import Iterator
from functools import lru_cache

from pricing.lines import Group
from pricing.periods import Period
from pricing.prices import Basis, Price, PriceList, published_prices
from pricing.rates import RateKey, RateReader, Rates
from pricing.supply import ElectricitySupply, GasArea, GasSupply, Supply, Use

_ENERGY, _VOLUME, _FIXED, _POWER = Basis.ENERGY, Basis.VOLUME, Basis.FIXED, Basis.POWER
_SYSTEM_CHARGES = {"ASOS", "ARIM", "UG2", "UG3", "RE", "GS"}

_HOUSEHOLD_NETWORK = {
    "sigma1": (_FIXED,),
    "sigma2": (_POWER,),
    "sigma3": (_ENERGY,),
    "UC3": (_ENERGY,),
    "UC6": (_ENERGY, _POWER),
}
_ELECTRICITY = {
    Use.RESIDENT: _HOUSEHOLD_NETWORK | {"ASOS": (_ENERGY,), "ARIM": (_ENERGY,)},
    Use.NON_RESIDENT: _HOUSEHOLD_NETWORK | {"ASOS": (_ENERGY, _FIXED), "ARIM": (_ENERGY, _FIXED)},
    Use.BUSINESS: {
        "DIS": (_ENERGY, _FIXED, _POWER),
        "MIS": (_FIXED,),
        "TRAS": (_ENERGY,),
        "UC3": (_ENERGY,),
        "UC6": (_ENERGY, _FIXED),
        "ASOS": (_ENERGY, _FIXED, _POWER),
        "ARIM": (_ENERGY, _FIXED, _POWER),
    },
}


def regulated_keys(supply: Supply) -> list[RateKey]:
    if isinstance(supply, ElectricitySupply):
        components = _ELECTRICITY[supply.use].items()
        return [RateKey(name, basis, supply.tariff_class) for name, bases in components for basis in bases]
    return list(_gas_keys(supply))


def _gas_keys(supply: GasSupply) -> Iterator[RateKey]:
    yield RateKey("tau1", _FIXED, territory=supply.area, meter_class=supply.meter_class)
    for name in ("ST", "VR", "CE") if supply.area is GasArea.SARDEGNA else ("ST", "VR"):
        yield RateKey(name, _FIXED, territory=supply.area)
    yield RateKey("tau3", _VOLUME, territory=supply.area)
    for name in ("QT", "RS", "UG1", "UG2", "UG3", "RE"):
        yield RateKey(name, _VOLUME)
    yield RateKey("UG2", _FIXED)
    if not supply.is_household:
        yield RateKey("GS", _VOLUME, "non_domestic")


@lru_cache(maxsize=2048)
def regulated_prices(supply: Supply, period: Period, pcs_adjusted: bool, rates: Rates) -> PriceList:
    reader = RateReader(rates)
    prices: list[Price] = []
    for key in regulated_keys(supply):
        group = Group.SYSTEM if key.name in _SYSTEM_CHARGES else Group.NETWORK
        for price in published_prices(key, group, Basis(key.basis), period, reader):
            # Of the regulated charges, only transport is quoted at the standard PCS.
            if pcs_adjusted and key.name == "QT" and isinstance(supply, GasSupply):
                price = price.at_local_pcs(supply.pcs)
            prices.append(price)
    return PriceList.of(prices, reader)
