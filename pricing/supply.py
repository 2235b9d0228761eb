"""What pricing needs to know of a supply point."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import ClassVar

from pricing.errors import InvalidInput
from pricing.money import ONE, volume

STANDARD_PCS = Decimal("0.03852")  # GJ/Smc


class Commodity(StrEnum):
    ELECTRICITY = "electricity"
    GAS = "gas"

    @property
    def unit(self) -> str:
        return "kWh" if self is Commodity.ELECTRICITY else "Smc"


class Use(StrEnum):
    RESIDENT = "resident"
    NON_RESIDENT = "non_resident"
    BUSINESS = "business"


class Meter(StrEnum):
    SINGLE = "single"
    BANDS = "bands"


class TaxClass(StrEnum):
    DOMESTIC = "domestic"
    NON_DOMESTIC = "non_domestic"
    REDUCED = "reduced"  # VAT on electricity, for firms that declare their right to it


class GasMeterClass(StrEnum):
    UP_TO_G6 = "<=G6"
    G10_TO_G40 = "G10-G40"
    ABOVE_G40 = ">G40"


class GasArea(StrEnum):
    NORD_OCCIDENTALE = "nord_occidentale"
    NORD_ORIENTALE = "nord_orientale"
    CENTRALE = "centrale"
    CENTRO_SUD_ORIENTALE = "centro_sud_orientale"
    CENTRO_SUD_OCCIDENTALE = "centro_sud_occidentale"
    MERIDIONALE = "meridionale"
    SARDEGNA = "sardegna"


# Regions, split where their gas surcharge differs by climate zone.
_TERRITORIES = {
    GasArea.NORD_OCCIDENTALE: (
        "Valle d'Aosta",
        "Piemonte",
        "Liguria zones C,D",
        "Liguria zone E",
        "Liguria zone F",
    ),
    GasArea.NORD_ORIENTALE: (
        "Lombardia",
        "Trentino-Alto Adige",
        "Veneto",
        "Friuli-Venezia Giulia",
        "Emilia-Romagna",
    ),
    GasArea.CENTRALE: ("Toscana", "Umbria", "Marche"),
    GasArea.CENTRO_SUD_ORIENTALE: (
        "Abruzzo zones E,F",
        "Abruzzo other zones",
        "Molise",
        "Puglia",
        "Basilicata",
    ),
    GasArea.CENTRO_SUD_OCCIDENTALE: ("Lazio", "Lazio ex Cassa del Mezzogiorno", "Campania"),
    GasArea.MERIDIONALE: ("Calabria", "Sicilia"),
    GasArea.SARDEGNA: ("Sardegna",),
}
AREA_OF_TERRITORY = {territory: area for area, names in _TERRITORIES.items() for territory in names}

_BTA_LIMITS_KW = (Decimal("1.5"), 3, 6, 10, 15)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Supply:
    use: Use = Use.RESIDENT
    # A partita IVA does not settle the tax classes, so either can differ from the one that the use implies.
    excise_class: TaxClass | None = None
    vat_class: TaxClass | None = None

    @property
    def is_household(self) -> bool:
        return self.use is not Use.BUSINESS

    @property
    def usual_tax_class(self) -> TaxClass:
        return TaxClass.DOMESTIC if self.is_household else TaxClass.NON_DOMESTIC


@dataclass(frozen=True, slots=True, kw_only=True)
class ElectricitySupply(_Supply):
    commodity: ClassVar[Commodity] = Commodity.ELECTRICITY

    power_kw: Decimal  # committed
    available_kw: Decimal | None = None  # the committed power, if not known
    meter: Meter = Meter.BANDS

    def __post_init__(self) -> None:
        if self.power_kw <= 0:
            raise InvalidInput(f"the committed power must be above zero, not {self.power_kw} kW")

    @property
    def tariff_class(self) -> str:
        if self.is_household:
            return f"domestic_{self.use}"
        return f"BTA{1 + sum(self.power_kw > limit for limit in _BTA_LIMITS_KW)}"


@dataclass(frozen=True, slots=True, kw_only=True)
class GasSupply(_Supply):
    commodity: ClassVar[Commodity] = Commodity.GAS

    area: GasArea
    territory: str
    mezzogiorno: bool = False  # in a municipality of the former Cassa del Mezzogiorno
    meter_class: GasMeterClass = GasMeterClass.UP_TO_G6
    pcs: Decimal = STANDARD_PCS

    def __post_init__(self) -> None:
        if self.territory not in AREA_OF_TERRITORY:
            known = "; ".join(sorted(AREA_OF_TERRITORY))
            raise InvalidInput(f"unknown territory {self.territory!r}; use one of: {known}")
        if self.pcs <= 0:
            raise InvalidInput(f"the PCS must be above zero, not {self.pcs}")


Supply = ElectricitySupply | GasSupply


def standard_volume(cubic_metres: Decimal, c: Decimal = ONE) -> Decimal:
    """Smc from what the meter counted and the point's coefficient C."""
    if c <= 0:
        raise InvalidInput(f"the coefficient C must be above zero, not {c}")
    return volume(cubic_metres * c)
