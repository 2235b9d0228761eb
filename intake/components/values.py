"""What a file of regulated values holds, in the words of the reference data."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from intake.errors import Problem
from intake.rate_columns import PER_KW_YEAR, PER_KWH, PER_PDR_YEAR, PER_POD_YEAR, PER_SMC, RATIO, Origin

ELECTRICITY = "electricity"
GAS = "gas"

HOUSEHOLDS = ("domestic_resident", "domestic_non_resident")
BUSINESSES = ("BTA1", "BTA2", "BTA3", "BTA4", "BTA5", "BTA6")
AREAS = (
    "nord_occidentale",
    "nord_orientale",
    "centrale",
    "centro_sud_orientale",
    "centro_sud_occidentale",
    "meridionale",
    "sardegna",
)
METER_CLASSES = ("<=G6", "G10-G40", ">G40")
UNITS = {
    ELECTRICITY: {"energy": PER_KWH, "fixed": PER_POD_YEAR, "power": PER_KW_YEAR, "ratio": RATIO},
    GAS: {"volume": PER_SMC, "fixed": PER_PDR_YEAR},
}


@dataclass(frozen=True, slots=True)
class Component:
    """Which charge, and for whom. The last four fields are for gas; brackets are in Smc a year."""

    commodity: str
    name: str
    customer_class: str
    basis: str
    area: str = ""
    meter_class: str = ""
    bracket_from: int | None = None
    bracket_to: int | None = None

    @property
    def unit(self) -> str:
        return UNITS[self.commodity][self.basis]


@dataclass(frozen=True, slots=True)
class Tax:
    name: str
    customer_class: str
    unit: str
    territory: str = "IT"
    bracket_from: int | None = None
    bracket_to: int | None = None


@dataclass(frozen=True, slots=True)
class ComponentValue:
    component: Component
    start_date: date
    end_date: date  # excluded
    value: Decimal
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True, slots=True)
class TaxValue:
    tax: Tax
    start_date: date
    end_date: date  # excluded
    value: Decimal
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True, slots=True)
class ComponentFile:
    """`notes` names each parameter that was left out, and why."""

    components: tuple[ComponentValue, ...] = ()
    taxes: tuple[TaxValue, ...] = ()
    notes: tuple[Problem, ...] = ()
