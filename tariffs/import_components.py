from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy

from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import Outcome
from intake.components import ComponentValue, TaxValue, read_components
from pricing.periods import DAY
from tariffs.import_rates import provenance, store
from tariffs.models import Component, DatedValue, Tax

_SET_BY_TERNA = {"capacita", "dispacciamento"}
_TAX_CLASSES = {
    "domestic": "domestic",
    "domestic/civil": "domestic",
    "non_domestic": "non_domestic",
    "industrial/non_domestic": "non_domestic",
    "non_domestic, month total <=1.2 GWh": "non_domestic",
}


def import_components(upload: Upload) -> Outcome:
    file = read_components(upload.content, upload.name)
    components = [_component(each, upload) for each in file.components]
    # Supplies above 1.2 GWh a month, which have an excise of their own, are not low voltage.
    taxes = [_tax(each, upload) for each in file.taxes if each.tax.customer_class in _TAX_CLASSES]
    outcome = store([*components, *taxes], upload)
    outcome.add_notes(file.notes)
    outcome.contents = {"values": [_as_json(each) for each in (*components, *taxes)]}
    return outcome


def _component(value: ComponentValue, upload: Upload) -> Component:
    which = value.component
    return Component(
        commodity=which.commodity,
        name=which.name,
        basis=which.basis,
        customer_class=_unless_everyone(which.customer_class),
        territory=_unless_everyone(which.area),
        meter_class=which.meter_class,
        low=Decimal(which.bracket_from or 0),
        high=Decimal(which.bracket_to) if which.bracket_to else None,
        **_dated(value, "Terna" if which.name in _SET_BY_TERNA else "ARERA", upload),
    )


def _tax(value: TaxValue, upload: Upload) -> Tax:
    which = value.tax
    return Tax(
        name=which.name,
        customer_class=_TAX_CLASSES[which.customer_class],
        low=Decimal(which.bracket_from or 0),
        high=Decimal(which.bracket_to) if which.bracket_to and not which.bracket_from else None,
        **_dated(value, "Portale Offerte", upload),
    )


def _dated(value: ComponentValue | TaxValue, publisher: str, upload: Upload) -> dict[str, Any]:
    days = {"first_date": value.start_date, "last_date": value.end_date - DAY}
    return {"value": value.value, **days, **provenance(value.origin, publisher=publisher, upload=upload)}


def _unless_everyone(name: str) -> str:
    return "" if name == "all" else name


def _as_json(row: DatedValue) -> dict[str, Any]:
    key = {name: value for name, value in row.key._asdict().items() if name != "band"}
    return key | {
        "low": row.low,
        "high": row.high,
        "first_date": row.first_date,
        "last_date": row.last_date,
        "value": row.as_rate().value,
    }


_QUARTER = date(2026, 1, 1), date(2026, 3, 31)
_HEADER = (
    *("component", "customer_class", "basis", "valid_from", "valid_to", "value", "unit", "status"),
    *("ambito", "meter_class", "from_smc_year", "to_smc_year"),
)
_EXAMPLES = (
    ("ASOS", "domestic_resident", "energy", *_QUARTER, Decimal("0.03"), "EUR/kWh", "example"),
    ("tau3", "all", "volume", *_QUARTER, Decimal("0.1"), "EUR/Smc", "example", "centrale", None, 120, 480),
)

IMPORTER = register(
    Importer(
        name="components",
        title=gettext_lazy("Regulated components"),
        accepts=gettext_lazy(
            "Portale Offerte's parameter files, with the date left in their names, or a table like the template."
        ),
        permissions=(
            "tariffs.add_component",
            "tariffs.change_component",
            "tariffs.add_tax",
            "tariffs.change_tax",
        ),
        run=import_components,
        template=[_HEADER, *_EXAMPLES],
    )
)
