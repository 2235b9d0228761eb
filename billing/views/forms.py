from collections.abc import Sequence
from typing import Any, cast
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.insights.bill_list import Settlement
from subscriptions.models import Contract


class BillFilter(forms.Form):
    supply = forms.TypedChoiceField(label=_("Supply"), coerce=UUID, empty_value=None, required=False)
    year = forms.TypedChoiceField(label=_("Year of issue"), coerce=int, empty_value=None, required=False)
    settlement = forms.ChoiceField(
        label=_("Payment"), choices=[("", pgettext_lazy("bills", "All")), *Settlement.choices], required=False
    )

    def __init__(self, data: Any, *, contracts: Sequence[Contract], years: Sequence[int]) -> None:
        super().__init__(data)
        supply, year = (cast(forms.ChoiceField, self.fields[name]) for name in ("supply", "year"))
        supply.choices = [
            ("", pgettext_lazy("supplies", "All")),
            *((each.public_id, supply_name(each)) for each in contracts),
        ]
        year.choices = [("", pgettext_lazy("years", "All")), *((each, str(each)) for each in years)]

    def criteria(self) -> dict[str, Any]:
        """A value that is not on offer filters nothing, and the form says so."""
        self.is_valid()
        chosen = self.cleaned_data
        return {
            "contract_id": chosen.get("supply"),
            "year": chosen.get("year"),
            "settlement": chosen.get("settlement", ""),
        }


def supply_name(contract: Contract) -> str:
    point = contract.point
    return f"{point.get_commodity_display()} · {point.street} · {point.code[-4:]}"
