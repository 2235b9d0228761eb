from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from offers.admin.grid_fields import FuelMixField, StartDatesField
from offers.models import PaymentMethod


class LinesField(forms.Field):
    """A list of texts, one on each line."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        line = forms.CharField(max_length=300)
        return [line.clean(text) for text in (value or "").splitlines() if text.strip()]


class VersionForm(forms.ModelForm):
    declarations = LinesField(
        widget=forms.Textarea({"rows": 3, "class": "vLargeTextField"}),
        required=False,
        label=_("declarations at sign-up"),
        help_text=_("One on each line. The customer must tick them all."),
    )
    payment_methods = forms.MultipleChoiceField(
        choices=PaymentMethod.choices, widget=forms.CheckboxSelectMultiple, label=_("payment methods")
    )
    duration_months = forms.IntegerField(label=_("duration (months)"), min_value=1, max_value=120, initial=12)
    renewal_months = forms.IntegerField(
        label=_("tacit renewal (months)"),
        help_text=_("Leave empty if the terms go on, without their discounts, until notice is given."),
        min_value=1,
        max_value=120,
        initial=12,
        required=False,
    )
    donation_per_mille = forms.DecimalField(
        label=_("donation (per mille)"), min_value=0, max_digits=5, decimal_places=2, initial=0
    )
    fuel_mix_year = forms.IntegerField(
        label=_("year of the fuel mix"), min_value=2000, max_value=2100, required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "start_dates" not in self.fields:  # the admin's view of a published version has no inputs
            return
        stored = self.instance
        self.fields.update(start_dates=StartDatesField(stored.start_dates), fuel_mix=FuelMixField())
        self.initial = {
            **self.initial,
            "start_dates": StartDatesField.cells_of(stored.start_dates),
            "fuel_mix": FuelMixField.cells_of(stored.fuel_mix),
            "fuel_mix_year": stored.fuel_mix.get("year"),
        }
        for field in self.fields.values():
            field.label = capfirst(field.label)

    def clean(self) -> None:
        super().clean()
        if mix := self.cleaned_data.get("fuel_mix"):
            mix["year"] = self.cleaned_data.get("fuel_mix_year")
            if not mix["year"] and "fuel_mix_year" not in self.errors:
                self.add_error("fuel_mix_year", _("Give the year that the fuel mix is for."))
