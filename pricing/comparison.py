"""The figures of a scheda di confrontabilità: ARERA's customer profiles, and what a year is made of."""

from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from pricing.estimate import YearEstimate
from pricing.lines import Group, Line, Quota
from pricing.money import ZERO
from pricing.rules import PassThrough
from pricing.supply import AREA_OF_TERRITORY, Commodity, ElectricitySupply, GasArea, GasSupply, Supply, Use
from pricing.terms import Terms


class Profile(NamedTuple):
    supply: Supply
    yearly_consumption: int


def _electricity(use: Use, power_kw: str) -> ElectricitySupply:
    return ElectricitySupply(use=use, power_kw=Decimal(power_kw))


def _gas(area: GasArea, use: Use = Use.RESIDENT) -> GasSupply:
    # Territories of one area differ only in their taxes, which the sheet leaves out.
    territory = next(name for name, its_area in AREA_OF_TERRITORY.items() if its_area is area)
    return GasSupply(use=use, area=area, territory=territory)


HOUSEHOLD_PROFILES: dict[Commodity, dict[Supply, tuple[int, ...]]] = {
    Commodity.ELECTRICITY: {
        _electricity(Use.RESIDENT, "3"): (1500, 2200, 2700, 3200),
        _electricity(Use.NON_RESIDENT, "3"): (900, 4000),
        _electricity(Use.RESIDENT, "4.5"): (3500,),
        _electricity(Use.RESIDENT, "6"): (6000,),
    },
    Commodity.GAS: {_gas(area): (120, 480, 700, 1400, 2000, 5000) for area in GasArea},
}


def typical_customer(commodity: Commodity, *, household: bool) -> Profile:
    if commodity is Commodity.GAS:
        return Profile(_gas(GasArea.NORD_OCCIDENTALE, Use.RESIDENT if household else Use.BUSINESS), 1400)
    if household:
        return Profile(_electricity(Use.RESIDENT, "3"), 2700)
    return Profile(_electricity(Use.BUSINESS, "10"), 10000)


class Row(NamedTuple):
    """Columns A and B, before taxes; None where a rate is missing."""

    yearly_consumption: int
    offer: Decimal | None
    regulated: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.offer is None or self.regulated is None else self.offer - self.regulated

    @property
    def relative_difference(self) -> Decimal | None:
        return self.difference / self.regulated if self.difference is not None and self.regulated else None


class Part(StrEnum):
    ENERGY = "energy"
    FIXED_FEES = "fixed_fees"
    DISCOUNTS = "discounts"
    PASSED_ON = "passed_on"
    NETWORK = "network"
    SYSTEM = "system"
    ASOS = "asos"  # part of SYSTEM, shown apart


class Share(NamedTuple):
    part: Part
    amount: Decimal
    fraction: Decimal


def breakdown(terms: Terms, year: YearEstimate) -> list[Share]:
    """What the year costs before taxes, part by part."""
    by_code = {rule.code: Part.PASSED_ON for rule in terms.rules if isinstance(rule, PassThrough)}
    by_code |= {rule.code: Part.DISCOUNTS for rule in terms.rules if rule.is_discount}

    def amount_of(part: Part) -> Decimal:
        if part is Part.ASOS:
            return year.cost_of(lambda line: line.group is Group.SYSTEM and line.code == "ASOS")
        return year.cost_of(lambda line: _part_of(line, by_code) is part)

    whole = year.before_taxes
    return [
        Share(part, amount, amount / whole if whole else ZERO) for part in Part if (amount := amount_of(part))
    ]


def _part_of(line: Line, by_code: dict[str, Part]) -> Part | None:
    if line.group in (Group.SALE, Group.OTHER):
        return by_code.get(line.code, Part.ENERGY if line.quota is Quota.CONSUMPTION else Part.FIXED_FEES)
    return {Group.NETWORK: Part.NETWORK, Group.SYSTEM: Part.SYSTEM}.get(line.group)
