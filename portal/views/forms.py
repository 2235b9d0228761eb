from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.change_contact_details import contact_fields
from accounts.models import Customer
from billing.views.forms import supply_name
from portal.models import Enquiry
from subscriptions.models import Contract

_AUTOCOMPLETE = {
    "email": "email",
    "phone": "tel",
    "street": "street-address",
    "postcode": "postal-code",
    "city": "address-level2",
    "province": "address-level1",
}


class ContactForm(forms.Form):
    def __init__(self, data: Any, *, customer: Customer) -> None:
        names = contact_fields(customer)
        super().__init__(data, initial={name: getattr(customer, name) for name in names})
        self.fields = forms.fields_for_model(Customer, names, widgets={"phone": forms.TelInput})
        self.fields["email"].help_text = _(
            "Bills and notices go here. If empty, they go to your login address."
        )
        for name, token in _AUTOCOMPLETE.items():
            self.fields[name].widget.attrs["autocomplete"] = token


class EnquiryForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("What is it?"),
        choices=Enquiry.Kind.choices,
        initial=Enquiry.Kind.REQUEST,
        widget=forms.RadioSelect,
    )
    subject = forms.CharField(label=_("subject"), max_length=120)
    text = forms.CharField(label=_("Your message"), max_length=5000, widget=forms.Textarea({"rows": 7}))

    def __init__(self, data: Any, *, contracts: Sequence[Contract], initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        by_id = {str(each.public_id): each for each in contracts}
        self.fields["contract"] = forms.TypedChoiceField(
            label=_("Supply"),
            choices=[
                ("", _("None in particular")),
                *((key, supply_name(each)) for key, each in by_id.items()),
            ],
            coerce=by_id.__getitem__,
            empty_value=None,
            required=False,
        )
        self.order_fields(["kind", "contract"])


class ClosureForm(forms.Form):
    confirmed = forms.BooleanField(label=_("I understand that this cannot be undone."))
