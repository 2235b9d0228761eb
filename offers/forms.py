from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.choices import GAS_TERRITORIES, METERS, USES
from foundation.number_field import NumberField, TypedNumberField
from offers.eligibility import MOST_POWER_KW
from offers.simulate import PresentOffer
from pricing.comparison import Profile
from pricing.rules import Condition
from pricing.supply import AREA_OF_TERRITORY, Commodity, ElectricitySupply, GasSupply, Meter, Supply, Use


class SimulatorForm(forms.Form):
    commodity: Commodity
    typical: dict[str, str]

    use = forms.ChoiceField(label=_("What is the supply for?"), choices=USES)
    yearly_consumption = TypedNumberField(
        whole=True, min_value=1, max_value=1_000_000, help_text=_("Your bill shows it as “consumo annuo”.")
    )
    e_bill = forms.BooleanField(label=_("I will take the digital bill"), required=False)
    direct_debit = forms.BooleanField(label=_("I will pay by direct debit"), required=False)
    present_fee = NumberField(
        label=_("Fixed fee (€ a year)"), required=False, min_value=0, max_value=10_000, decimal_places=2
    )
    present_price = TypedNumberField(required=False, min_value=0, max_value=5)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        unit = {"unit": self.commodity.unit}
        self.fields["yearly_consumption"].label = _("Consumption (%(unit)s a year)") % unit
        self.fields["present_price"].label = _("Price (€/%(unit)s)") % unit

    def clean(self) -> None:
        present = {"present_fee", "present_price"}
        blank = [name for name in present if self.cleaned_data.get(name) is None]
        if len(blank) == 1 and not present & self.errors.keys():
            self.add_error(blank[0], _("To compare your present offer, give both its fee and its price."))

    @property
    def supply(self) -> Supply:
        raise NotImplementedError

    @property
    def profile(self) -> Profile:
        return Profile(self.supply, int(self.cleaned_data["yearly_consumption"]))

    @property
    def conditions(self) -> frozenset[Condition]:
        return frozenset(each for each in Condition if self.cleaned_data.get(each))

    @property
    def present_offer(self) -> PresentOffer | None:
        fee, price = self.cleaned_data["present_fee"], self.cleaned_data["present_price"]
        return None if fee is None else PresentOffer(fee, price)


class ElectricityForm(SimulatorForm):
    commodity = Commodity.ELECTRICITY
    typical = {"use": Use.RESIDENT, "yearly_consumption": "2700", "power_kw": "3", "meter": Meter.BANDS}

    power_kw = TypedNumberField(
        label=_("Power (kW)"), min_value=Decimal("0.1"), max_value=MOST_POWER_KW, decimal_places=2
    )
    meter = forms.ChoiceField(label=_("meter"), choices=METERS)

    @property
    def supply(self) -> Supply:
        data = self.cleaned_data
        return ElectricitySupply(use=Use(data["use"]), power_kw=data["power_kw"], meter=Meter(data["meter"]))


class GasForm(SimulatorForm):
    commodity = Commodity.GAS
    typical = {"use": Use.RESIDENT, "yearly_consumption": "1400", "territory": "Piemonte"}

    territory = forms.ChoiceField(label=_("Region"), choices=GAS_TERRITORIES)

    @property
    def supply(self) -> Supply:
        territory = self.cleaned_data["territory"]
        return GasSupply(
            use=Use(self.cleaned_data["use"]), area=AREA_OF_TERRITORY[territory], territory=territory
        )


def simulator_form(data: dict[str, Any]) -> SimulatorForm:
    """The form for the commodity in the data, with the typical customer's answer wherever one is absent."""
    form_class = GasForm if data.get("commodity") == Commodity.GAS else ElectricityForm
    return form_class(form_class.typical | data)
