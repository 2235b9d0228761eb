"""Terms that offers are measured against: the regulated services, and a plain fee and price."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from pricing.errors import InvalidInput
from pricing.money import six_places
from pricing.profiles import HOUSEHOLD_BANDS
from pricing.rates import Index
from pricing.rules import Component, FixedPrice, IndexedPrice, PassThrough, Rule, YearlyFee
from pricing.supply import Commodity
from pricing.terms import Terms


def _passed_on(*components: Component) -> tuple[Rule, ...]:
    return tuple(PassThrough(code=each.value, component=each) for each in components)


# Maggior tutela for electricity, tutela della vulnerabilità for gas.
REGULATED_SERVICE = {
    Commodity.ELECTRICITY: Terms(
        Commodity.ELECTRICITY,
        _passed_on(Component.PE, Component.PD, Component.PPE, Component.PCV, Component.DISP_BT),
    ),
    Commodity.GAS: Terms(
        Commodity.GAS,
        (
            IndexedPrice(code="gas", index=Index.PSV),
            *_passed_on(Component.CCR, Component.QVD_FIXED, Component.QVD_VOLUME),
        ),
    ),
}


def plain_terms(
    commodity: Commodity, *, yearly_fee: Decimal, unit_price: Decimal | Mapping[str, Decimal]
) -> Terms:
    """The unit price, one or by band, includes losses. Electricity adds CDISPD."""
    by_band = unit_price if isinstance(unit_price, Mapping) else {"F0": unit_price}
    if any(price < 0 for price in by_band.values()):
        raise InvalidInput("a unit price cannot be negative")
    if commodity is Commodity.GAS and set(by_band) != {"F0"}:
        raise InvalidInput("gas has one unit price, not one for each band")
    return _plain_terms(
        commodity, yearly_fee, _energy("gas" if commodity is Commodity.GAS else "energy", by_band)
    )


@lru_cache(maxsize=256)
def _plain_terms(commodity: Commodity, yearly_fee: Decimal, energy: FixedPrice) -> Terms:
    dispatching = _passed_on(Component.CDISPD) if commodity is Commodity.ELECTRICITY else ()
    return Terms(commodity, (energy, YearlyFee(code="commercial_service", amount=yearly_fee), *dispatching))


def _energy(code: str, prices: Mapping[str, Decimal]) -> FixedPrice:
    match sorted(prices.keys() - {"F0"}):
        case [] if prices:
            return FixedPrice(code=code, price=prices["F0"])
        case ["F1", "F2", "F3"]:
            bands = prices["F1"], prices["F2"], prices["F3"]
        case ["F1", "F23"]:
            bands = prices["F1"], prices["F23"], prices["F23"]
        case _:
            given = ", ".join(prices) or "nothing"
            raise InvalidInput(f"unit prices by band need F1, F2 and F3, or F1 and F23, but have {given}")
    mean = six_places(
        sum((price * share for price, share in zip(bands, HOUSEHOLD_BANDS, strict=True)), Decimal())
    )
    return FixedPrice(code=code, price=prices.get("F0", mean), f1=bands[0], f2=bands[1], f3=bands[2])
