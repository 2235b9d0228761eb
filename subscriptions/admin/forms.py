from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.near_dates import NearDateField
from offers.queries import published_versions
from subscriptions.models import Contract, TermsChange


def _version_field() -> "forms.ModelChoiceField[Any]":
    return forms.ModelChoiceField(
        published_versions().order_by("offer__name", "-number"), label=_("Offer version")
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The customer reads this."),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
    )


class AcceptForm(forms.Form):
    start_date = NearDateField(label="Decorrenza", help_text=_("Empty: the expected day."), required=False)
    code = forms.CharField(
        label="POD/PDR", help_text=_("For a new connection that had none."), required=False
    )
    takes_over = forms.BooleanField(
        label=_("The applicant may take the point over"),
        help_text=_("Tick once you have checked this. Its present contract ends, and its holder is told."),
        required=False,
    )


class EarlyStartForm(forms.Form):
    evidence = forms.CharField(
        label=_("Where the request is kept"),
        help_text=_(
            "It must be express and on a durable medium, such as an e-mail. The history keeps this note."
        ),
        max_length=200,
    )


class ActivateForm(forms.Form):
    start_date = NearDateField(
        label=_("First day of supply"), help_text=_("Empty: the expected day."), required=False
    )


class PostponeForm(ReasonForm):
    start_date = NearDateField(label=_("New decorrenza"))
    field_order = ["start_date"]


class LastDayForm(forms.Form):
    last_date = NearDateField(label=_("Last day of supply"))


class OfferForm(forms.Form):
    version = _version_field()
    agreed = forms.BooleanField(label=_("The customer has accepted these terms"))


class NoticeForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices={kind.value: kind.label for kind in (TermsChange.Kind.RENEWAL, TermsChange.Kind.UNILATERAL)},
    )
    version = _version_field()
    not_before_date = NearDateField(
        label=_("Not before"), help_text=_("Empty: the first day that the notice allows."), required=False
    )


class PostingForm(forms.Form):
    posted_date = NearDateField(label=_("Sent by post on"))


class WorkDoneForm(forms.Form):
    distributor_fee = forms.DecimalField(
        label=_("Distributor's fee, before VAT"), min_value=0, max_digits=8, decimal_places=2, required=False
    )


class ContractForm(forms.ModelForm):
    def clean_power_kw(self) -> Any:
        contract: Contract = self.instance
        power_kw = self.cleaned_data["power_kw"]
        if contract.point.commodity == "electricity" and not (power_kw and power_kw > 0):
            raise forms.ValidationError(_("An electricity supply needs a committed power."))
        return power_kw
