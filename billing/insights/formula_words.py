"""A stored formula's inputs as a customer reads them: their names and their units."""

from django.utils.translation import gettext_lazy, pgettext_lazy

from pricing.lines import Input, Line, Unit

# Bills store these names in Italian.
_INPUT_NAMES = {
    "prezzo": pgettext_lazy("formula", "price"),
    "quota annua": pgettext_lazy("formula", "yearly fee"),
    "sconto": pgettext_lazy("formula", "discount"),
    "tetto": pgettext_lazy("formula", "cap"),
    "peso F2": pgettext_lazy("formula", "weight of F2"),
    "importo": pgettext_lazy("formula", "amount"),
    "rata": pgettext_lazy("formula", "instalment"),
    "costo reale": pgettext_lazy("formula", "real cost"),
    "kWh esenti": pgettext_lazy("formula", "exempt kWh a month"),
    "soglia di recupero": pgettext_lazy("formula", "kWh above which the exemption shrinks"),
    "bonus annuo": pgettext_lazy("formula", "yearly bonus"),
    "bonus giornaliero": pgettext_lazy("formula", "daily bonus"),
    "accisa_electricity": pgettext_lazy("formula", "excise rate"),
    "accisa_gas": pgettext_lazy("formula", "excise rate"),
    "addizionale_gas": pgettext_lazy("formula", "regional rate"),
    "λ": pgettext_lazy("formula", "loss factor"),
}
_A_YEAR, _A_KW_YEAR = gettext_lazy("€/year"), gettext_lazy("€/kW/year")
_UNITS_BY_NAME: dict[str, object] = {
    **dict.fromkeys(("λ", "peso F2"), ""),
    **dict.fromkeys(("kWh esenti", "soglia di recupero"), "kWh"),
    **dict.fromkeys(("PCS", "PCS₀"), "GJ/Smc"),
    "sconto": "%",
    "bonus giornaliero": "€",
}
# Any other input is a price, and one charged by time is quoted by the year.
_UNITS_BY_LINE = {
    Unit.KWH: "€/kWh",
    Unit.SMC: "€/Smc",
    Unit.MONTH: _A_YEAR,
    Unit.DAY: _A_YEAR,
    Unit.KW_MONTH: _A_KW_YEAR,
    Unit.KW_DAY: _A_KW_YEAR,
    Unit.EACH: "€",
}


def input_name(value: Input) -> str:
    return str(_INPUT_NAMES.get(value.name, value.name.replace("_", " ")))


def input_unit(value: Input, line: Line) -> str:
    return str(_UNITS_BY_NAME.get(value.name, _UNITS_BY_LINE[line.unit]))
