"""The forms of a contract's own pages."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.near_dates import NearDateField
from foundation.number_field import TypedNumberField
from subscriptions.models import Consent, Contract, TechnicalRequest


class WithdrawalForm(forms.Form):
    name = forms.CharField(label=_("Your name"), max_length=140)
    receipt_email = forms.EmailField(label=_("Send the receipt to"), max_length=254)


class RecessoForm(forms.Form):
    last_date = NearDateField(label=_("Last day of supply"))
    understood = forms.BooleanField(label=_("I understand that the meter will be closed."))


class WorkForm(forms.Form):
    kind = forms.ChoiceField(label=_("What do you need?"), widget=forms.RadioSelect)
    power_kw = TypedNumberField(
        label=_("New committed power (kW)"),
        help_text=_("For a change of power only."),
        min_value=Decimal("0.1"),
        max_digits=6,
        decimal_places=2,
        required=False,
    )
    details = forms.CharField(
        label=_("Details"), max_length=1000, required=False, widget=forms.Textarea({"rows": 4})
    )

    def __init__(self, data: Any, contract: Contract) -> None:
        super().__init__(data)
        kinds = dict(TechnicalRequest.Kind.choices)
        if contract.power_kw is None:
            del kinds[TechnicalRequest.Kind.POWER], self.fields["power_kw"]
        self.fields["kind"].choices = kinds  # type: ignore[attr-defined]


class OfferChangeForm(forms.Form):
    accepts_terms = forms.BooleanField(label=_("I have read the terms above and accept them."))


class ConsentsForm(forms.Form):
    consents = forms.MultipleChoiceField(
        label=_("Privacy choices"),
        help_text=_("Each is optional, and you can change it later."),
        choices=Consent,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
