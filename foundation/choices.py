"""Translated names for pricing's enumerations, as Django field choices."""

from django.utils.translation import gettext_lazy as _

from pricing.rates import Status
from pricing.rules import Event
from pricing.supply import AREA_OF_TERRITORY, Commodity, GasArea, GasMeterClass, Meter, TaxClass, Use

COMMODITIES = {Commodity.ELECTRICITY.value: _("Electricity"), Commodity.GAS.value: _("Gas")}
USES = {
    Use.RESIDENT.value: _("Main home"),
    Use.NON_RESIDENT.value: _("Second home"),
    Use.BUSINESS.value: _("Business or other use"),
}
METERS = {Meter.BANDS.value: _("By time band"), Meter.SINGLE.value: _("Single rate")}
TAX_CLASSES = {
    TaxClass.DOMESTIC.value: _("Domestic"),
    TaxClass.NON_DOMESTIC.value: _("Non-domestic"),
    TaxClass.REDUCED.value: _("Reduced VAT on declaration"),
}
GAS_AREAS = {area.value: area.value.replace("_", " ").title() for area in GasArea}
GAS_TERRITORIES = {territory: territory for territory in sorted(AREA_OF_TERRITORY)}
GAS_METER_CLASSES = {
    GasMeterClass.UP_TO_G6.value: _("Up to G6"),
    GasMeterClass.G10_TO_G40.value: _("G10 to G40"),
    GasMeterClass.ABOVE_G40.value: _("Above G40"),
}
RATE_STATUSES = {
    Status.PUBLISHED.value: _("Published"),
    Status.PROVISIONAL.value: _("Provisional"),
    Status.EXAMPLE.value: _("Example"),
}
EVENTS = {
    Event.SWITCH.value: _("Change of supplier"),
    Event.SUBENTRO.value: _("Subentro (reopening a meter)"),
    Event.NEW_CONNECTION.value: _("New connection"),
    Event.TECHNICAL_REQUEST.value: _("Technical request"),
}
