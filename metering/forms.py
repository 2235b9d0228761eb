from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.number_field import NumberField
from metering.send_self_reading import OLDEST, reads_by_band, register_unit
from subscriptions.models import Contract


class SelfReadingForm(forms.Form):
    def __init__(self, data: Any, *, contract: Contract, today: date) -> None:
        super().__init__(data)
        labels: dict[str, Any] = (
            {"f1": "F1", "f2": "F2", "f3": "F3"} if reads_by_band(contract) else {"total": _("Meter reading")}
        )
        self._names = list(labels)
        for name, label in labels.items():
            self.fields[name] = NumberField(label=f"{label} ({register_unit(contract)})", min_value=0)
        limits = {"type": "date", "min": (today - OLDEST).isoformat(), "max": today.isoformat()}
        self.fields["read_date"] = forms.DateField(
            label=_("Day you read it"), initial=today, widget=forms.DateInput(limits, format="%Y-%m-%d")
        )

    def registers(self) -> list[forms.BoundField]:
        return [self[name] for name in self._names]

    def values(self) -> list[Decimal]:
        return [self.cleaned_data[name] for name in self._names]
