"""What customers read in place of pricing's codes."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from pricing.lines import Group

_GROUPS = {
    Group.SALE: pgettext_lazy("group of charges", "Sale of energy"),
    Group.NETWORK: pgettext_lazy("group of charges", "Use of the network"),
    Group.SYSTEM: pgettext_lazy("group of charges", "General system charges"),
    Group.EXCISE: pgettext_lazy("group of charges", "Excise duties"),
    Group.BONUS: "Bonus sociale",
    Group.OTHER: pgettext_lazy("group of charges", "Other items"),
    Group.INSTALMENT: "Rata Fissa",
    Group.CANONE: pgettext_lazy("group of charges", "TV licence (canone RAI)"),
}

# The codes that an offer's own rules can take and still be named in both languages.
OFFER_LINES = {
    "energy": _("Energy"),
    "energy_beyond": _("Energy beyond the yearly volume"),
    "gas": _("Natural gas"),
    "fee": _("Supplier's fee"),
    "guarantees_of_origin": _("Guarantees of origin"),
    "commercial_service": _("Commercial service"),
    "energy_discount": _("Energy discount"),
    "loyalty_discount": _("Loyalty discount"),
    "e_bill_discount": _("Digital bill discount"),
    "direct_debit_discount": _("Direct debit discount"),
    "welcome_discount": _("Welcome discount"),
    "switch": _("Change of supplier"),
    "subentro": _("Subentro (reopening a meter)"),
    "new_connection": _("New connection"),
    "technical_request": _("Technical request"),
}
_PASSED_ON = {
    "losses": _("Network losses"),
    "dispacciamento": _("Dispatching"),
    "capacita": _("Capacity market"),
    "capacita_maggior_tutela": _("Capacity market"),
    "capacita_picco": _("Capacity market, peak hours"),
    "capacita_fuori_picco": _("Capacity market, off-peak hours"),
    "CDISPD": _("Dispatching and capacity (CDISPD)"),
    "DispBT": _("Low-voltage dispatching (DispBT)"),
    "PCV": _("Regulated retail fee (PCV)"),
    "PE_mono": _("Regulated energy price (PE)"),
    "PD": _("Regulated dispatching price (PD)"),
    "PPE": _("Energy equalisation (PPE)"),
    "CCR": _("Gas procurement (CCR)"),
    "QVD_fixed": _("Regulated retail fee (QVD)"),
    "QVD_volume": _("Regulated retail charge per Smc (QVD)"),
    "distributor_fee": _("Distributor's fee"),
}
_REGULATED = {
    "sigma1": _("Metering and distribution (σ1)"),
    "sigma2": _("Distribution (σ2)"),
    "sigma3": _("Transmission (σ3)"),
    "DIS": _("Distribution (DIS)"),
    "MIS": _("Metering (MIS)"),
    "TRAS": _("Transmission (TRAS)"),
    "UC3": _("Network equalisation (UC3)"),
    "UC6": _("Quality of service (UC6)"),
    "ASOS": _("Support for renewables (ASOS)"),
    "ARIM": _("Other system charges (ARIM)"),
    "tau1": _("Distribution and metering (τ1)"),
    "tau3": _("Distribution (τ3)"),
    "ST": _("Tender discount (ST)"),
    "VR": _("Network value adjustment (VR)"),
    "CE": _("Compensation for new networks (CE)"),
    "QT": _("Transport (QT)"),
    "RS": _("Quality of service (RS)"),
    "UG1": _("Network equalisation (UG1)"),
    "UG2": _("Retail cost compensation (UG2)"),
    "UG3": _("Recovery of arrears costs (UG3)"),
    "RE": _("Energy saving (RE)"),
    "GS": _("Funding of the gas bonus (GS)"),
    "accisa_electricity": _("Excise duty"),
    "accisa_gas": _("Excise duty"),
    "addizionale_gas": _("Regional surcharge"),
    "bonus_sociale": "Bonus sociale",
    "canone_rai": _GROUPS[Group.CANONE],
}
_NAMES = {**OFFER_LINES, **_PASSED_ON, **_REGULATED}


def line_name(code: str, label: str = "", band: str = "") -> str:
    """The offer's own label if it gave one, else the code's name, else the code made readable."""
    words = code.replace("_", " ")
    name = label or str(_NAMES.get(code, words[:1].upper() + words[1:]))
    return f"{name} {band}" if band else name


def group_name(group: Group | str) -> str:
    return str(_GROUPS[Group(group)])
