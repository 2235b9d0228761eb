"""Rates in the words that staff read."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from foundation import formatting
from foundation.choices import GAS_AREAS, GAS_METER_CLASSES, TAX_CLASSES
from pricing.periods import Period, month_of
from pricing.rates import RateKey

_TAXES: dict[str, tuple[Any, Any]] = {
    "accisa_electricity": (_("Accisa on electricity"), "€/kWh"),
    "accisa_electricity_exempt": (_("Accisa: exempt allowance"), _("kWh/month")),
    "accisa_electricity_clawback": (_("Accisa: claw-back threshold"), _("kWh/month")),
    "accisa_gas": (_("Accisa on gas"), "€/Smc"),
    "addizionale_gas": ("Addizionale regionale", "€/Smc"),
    "bonus_sociale_electricity": ("Bonus sociale", _("€/year")),
    "canone_rai_instalment": (_("Canone RAI instalment"), "€"),
    "iva_electricity": (_("VAT on electricity"), ""),
    "iva_gas": (_("VAT on gas"), ""),
}
_WHOM: dict[str, Any] = {
    **GAS_AREAS,
    **GAS_METER_CLASSES,
    **TAX_CLASSES,
    "domestic_resident": _("Resident homes"),
    "domestic_non_resident": _("Non-resident homes"),
    "fixed_quotas": _("Fixed quotas"),
    "maggior_tutela": "Maggior tutela",
    "mezzogiorno": "Mezzogiorno",
    "ordinary": _("Ordinary rate"),
    "tutela": "Tutela",
    "up_to_1.5_kw": "≤ 1,5 kW",
    "up_to_3_kw": "≤ 3 kW",
}


def rate_name(key: RateKey) -> str:
    return str(_TAXES[key.name][0]) if key.name in _TAXES else key.name


def tax_unit(name: str) -> str:
    return str(_TAXES[name][1]) if name in _TAXES else ""


def whom_for(key: RateKey) -> str:
    parts = (key.band, key.customer_class, key.territory, key.meter_class)
    return " · ".join(str(_WHOM.get(part, part)) for part in parts if part)


def days(period: Period) -> str:
    if period == month_of(period.start):
        return formatting.month_name(period.start)
    return formatting.period(*period)
