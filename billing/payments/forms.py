from decimal import Decimal
from typing import Any, cast

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from accounts.sign_mandate import LONGEST_NAME
from billing.payments.arrears.instalment_plans import FEWEST_INSTALMENTS
from foundation.formatting import euro
from foundation.number_field import NumberField


class EuroField(NumberField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=11, decimal_places=2, **options)

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.2f}".replace(".", ",") if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        return super().to_python(value.replace("€", "") if isinstance(value, str) else value)


class CardPaymentForm(forms.Form):
    amount = EuroField(label=_("Amount to pay now (€)"))
    despite_debit = forms.BooleanField(label=_("Pay by card as well, and keep the difference as credit"))

    def __init__(self, *args: Any, has_sent_debit: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_sent_debit:
            del self.fields["despite_debit"]


class MandateForm(forms.Form):
    holder_name = forms.CharField(
        label=_("Account holder"),
        max_length=LONGEST_NAME,
        widget=forms.TextInput(attrs={"autocomplete": "name"}),
    )
    iban = forms.CharField(
        label="IBAN",
        max_length=60,
        help_text=_("An account in any SEPA country."),
        widget=forms.TextInput(
            attrs={"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}
        ),
    )
    bic = forms.CharField(label="BIC", max_length=20, required=False)
    agrees = forms.BooleanField(label=_("I may sign for this account, and I give this mandate"))


class PlanForm(forms.Form):
    count = forms.TypedChoiceField(label=_("Number of instalments"), coerce=int)

    def __init__(self, *args: Any, owed: Decimal, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        cast(forms.ChoiceField, self.fields["count"]).choices = [
            (count, f"{count} × {euro(owed / count)}")
            for count in range(FEWEST_INSTALMENTS, settings.PLAN_MOST_INSTALMENTS + 1)
        ]
