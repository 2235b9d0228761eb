from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from intake import codes
from intake.errors import BadValue
from offers.models import Supplier


class CodeField(forms.CharField):
    """Takes a code with spaces or in lower case, and gives the form to store."""

    def __init__(self, clean_code: Callable[[str], str], **options: Any) -> None:
        super().__init__(widget=forms.TextInput({"class": "vTextField"}), **options)
        self.clean_code = clean_code

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value)
        try:
            return self.clean_code(typed) if typed else ""
        except BadValue as error:
            raise ValidationError(f"{capfirst(error.describe(gettext))}.") from None


class SupplierForm(forms.ModelForm):
    vat_number = CodeField(codes.clean_partita_iva, label="Partita IVA")
    iban = CodeField(codes.clean_iban, label="IBAN")
    bic = CodeField(codes.clean_bic, label="BIC", required=False)
    creditor_id = CodeField(codes.clean_creditor_id, label=_("SEPA creditor identifier"))
    cuc = forms.RegexField(
        r"^[0-9A-Za-z]{8}$",
        label=_("CBI code (CUC)"),
        required=False,
        strip=True,
        error_messages={"invalid": _("A CUC has eight letters or digits.")},
    )

    def clean_cuc(self) -> str:
        return self.cleaned_data["cuc"].upper()


@admin.register(Supplier)
class SupplierAdmin(admin.ModelAdmin):
    form = SupplierForm
    list_display = ["name", "vat_number", "bill_prefix", "has_example_details"]
    search_fields = ["name", "vat_number"]
    fieldsets = [
        (None, {"fields": ["name", "slug", "vat_number", "bill_prefix", "has_example_details"]}),
        (
            _("Address and contacts"),
            {"fields": ["street", "postcode", "city", "province", "email", "pec", "phone"]},
        ),
        (_("Bank details"), {"fields": ["iban", "bic", "creditor_id", "cuc"]}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Supplier | None = None) -> list[str]:
        return ["slug"] if obj else []
