"""What tables of indices and of components share: units, status and source."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from intake.errors import gettext_noop
from intake.records import Choices
from intake.tables import Row

PER_KWH = "EUR/kWh"
PER_MWH = "EUR/MWh"
PER_SMC = "EUR/Smc"
PER_POD_YEAR = "EUR/POD/year"
PER_PDR_YEAR = "EUR/PDR/year"
PER_KW_YEAR = "EUR/kW/year"
RATIO = "ratio"

# One Smc holds 0.03852 GJ by convention, and one MWh is 3.6 GJ.
MWH_IN_SMC = Decimal("0.0107")

_UNITS = Choices(
    {
        PER_KWH: ("euro/kWh",),
        PER_MWH: ("euro/MWh",),
        PER_SMC: ("euro/Smc", "EUR/Sm3"),
        "cEUR/kWh": ("cent/kWh", "centesimi/kWh"),
        "cEUR/Smc": ("cent/Smc", "centesimi/Smc"),
        PER_POD_YEAR: ("EUR/POD/anno", "euro/POD/anno"),
        PER_PDR_YEAR: ("EUR/PDR/anno", "euro/PDR/anno"),
        PER_KW_YEAR: ("EUR/kW/anno", "euro/kW/anno"),
        "EUR/year": ("EUR/anno", "euro/anno"),
        RATIO: ("rapporto",),
    }
)
_FACTORS = {
    (PER_MWH, PER_KWH): Decimal("0.001"),
    (PER_MWH, PER_SMC): MWH_IN_SMC,
    ("cEUR/kWh", PER_KWH): Decimal("0.01"),
    ("cEUR/Smc", PER_SMC): Decimal("0.01"),
    ("EUR/year", PER_POD_YEAR): Decimal(1),
    ("EUR/year", PER_PDR_YEAR): Decimal(1),
}
_UNIT_IN_HEADING = re.compile(r"(c?€|c?euro?|cent(esimi)?)( ?[/_] ?[a-z0-9³]+)+", re.IGNORECASE)


class Status(StrEnum):
    PUBLISHED = "published"
    PROVISIONAL = "provisional"
    EXAMPLE = "example"


_STATUSES = Choices(
    {
        Status.PUBLISHED: ("pubblicato", "definitivo", "final"),
        Status.PROVISIONAL: ("provvisorio",),
        Status.EXAMPLE: ("esempio",),
    }
)

RATE_COLUMNS = {
    "unit": ("unità", "unità di misura", "um", "udm"),
    "status": ("stato",),
    "source": ("fonte", "seen_in"),
    "confidence": ("affidabilità",),
}


@dataclass(frozen=True, slots=True)
class Origin:
    status: Status = Status.PUBLISHED
    source: str = field(default="", compare=False)
    confidence: str = field(default="", compare=False)


def origin_of(row: Row) -> Origin:
    status = row.optional_choice("status", _STATUSES, Status.PUBLISHED)
    return Origin(status, row.text("source"), row.text("confidence"))


def value_in(unit: str, row: Row, name: str, *, unless_stated: str | None = None) -> Decimal:
    """The column's number in `unit`, converted from the unit that the row or the heading states."""
    stated = row.optional("unit", _UNITS)
    if stated is None and (in_heading := _UNIT_IN_HEADING.search(row.table.heading(name))):
        stated = row.parse(name, lambda _: _UNITS(in_heading[0]))
    if stated is None and "mwh" in row.table.heading(name).lower():
        stated = PER_MWH
    stated = stated or unless_stated or unit
    if stated == unit:
        return row.number(name)
    if (stated, unit) not in _FACTORS:
        raise row.refusal(
            name,
            gettext_noop("the unit is %(stated)s, but %(expected)s is needed"),
            stated=stated,
            expected=unit,
        )
    return row.number(name) * _FACTORS[stated, unit]
