from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from foundation.formatting import quantity
from offers.models import OfferVersion
from pricing.supply import ElectricitySupply, Supply

# Not a regulated limit: it only catches a slip in typing.
MOST_POWER_KW = 1000


class Mismatch(NamedTuple):
    code: str  # commodity, use, power, consumption or existing_point
    message: str


def refusals(
    *,
    version: OfferVersion,
    supply: Supply,
    yearly_consumption: Decimal | int | None = None,
    already_with_supplier: bool = False,
) -> list[Mismatch]:
    """Every reason why the supply may not take the version; none if it may."""
    if supply.commodity != version.offer.commodity:
        return [Mismatch("commodity", _("This offer is for another commodity."))]
    found = [*_by_supply(version, supply), *_by_consumption(version, supply, yearly_consumption)]
    if already_with_supplier and version.new_points_only:
        message = _("This offer is only for points that %(supplier)s does not supply yet.")
        found.append(Mismatch("existing_point", message % {"supplier": version.offer.supplier.name}))
    return found


def power_problem(version: OfferVersion, power_kw: Decimal) -> str | None:
    if (least := version.min_power_kw) and power_kw < least:
        return _("This offer needs %(power)s or more.") % {"power": quantity(least, "kW")}
    if power_kw > MOST_POWER_KW:
        return _("Check the power: we take at most %(power)s.") % {"power": quantity(MOST_POWER_KW, "kW")}
    return None


def _by_supply(version: OfferVersion, supply: Supply) -> Iterator[Mismatch]:
    if supply.is_household and not version.for_households:
        yield Mismatch("use", _("This offer is only for businesses and other uses."))
    if not supply.is_household and not version.for_businesses:
        yield Mismatch("use", _("This offer is only for households."))
    if isinstance(supply, ElectricitySupply) and (problem := power_problem(version, supply.power_kw)):
        yield Mismatch("power", problem)


def _by_consumption(
    version: OfferVersion, supply: Supply, yearly: Decimal | int | None
) -> Iterator[Mismatch]:
    most = version.max_yearly_consumption
    if most is None:
        return
    limit = {"limit": quantity(most, supply.commodity.unit)}
    if yearly is None:
        yield Mismatch("consumption", _("Give your yearly consumption: the limit is %(limit)s.") % limit)
    elif yearly > most:
        yield Mismatch("consumption", _("This offer is for at most %(limit)s a year.") % limit)
