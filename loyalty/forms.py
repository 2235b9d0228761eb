from typing import Any
from uuid import uuid4

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from loyalty.greeners.footprint import QUESTIONS
from loyalty.greeners.membership import CONSENT
from loyalty.models import Association, Reward
from subscriptions.models import Contract


class AssociationField(forms.ModelChoiceField):
    widget = forms.RadioSelect

    def __init__(self, associations: QuerySet[Association]) -> None:
        super().__init__(
            associations,
            label=_("Association to support"),
            help_text=_("The supplier pays the donation. It adds nothing to your bills."),
        )

    def label_from_instance(self, obj: Any) -> str:
        return gettext("%(name)s (example)") % {"name": obj} if obj.is_example else str(obj)


class SupplyField(forms.ModelChoiceField):
    widget = forms.RadioSelect

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.point.get_commodity_display()} · {obj.point.street} · {obj.point.code}"


class JoinForm(forms.Form):
    consents = forms.BooleanField(label=CONSENT)


class FootprintForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, question in QUESTIONS.items():
            self.fields[name] = forms.ChoiceField(
                label=question.text, choices=list(question.answers.items()), widget=forms.RadioSelect
            )


class RedeemForm(forms.Form):
    request_id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    agreed_coins = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, *, reward: Reward, address: str, contracts: QuerySet[Contract]) -> None:
        super().__init__(data, initial={"agreed_coins": reward.coins, "address": address})
        if reward.kind == Reward.Kind.GOODS:
            self.fields["address"] = forms.CharField(
                label=_("delivery address"), max_length=300, widget=forms.Textarea({"rows": 3})
            )
        elif reward.kind == Reward.Kind.BILL_CREDIT:
            first = contracts.first()
            self.fields["contract"] = SupplyField(
                contracts,
                label=_("Supply to credit"),
                to_field_name="public_id",
                initial=first and first.public_id,
            )


class AssociationForm(forms.Form):
    def __init__(self, data: Any, *, associations: QuerySet[Association], chosen: Association | None) -> None:
        super().__init__(data, initial={"association": chosen})
        self.fields["association"] = AssociationField(associations)
