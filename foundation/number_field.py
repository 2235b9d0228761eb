from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext

from intake.errors import BadValue
from intake.numbers import parse_number


class NumberField(forms.DecimalField):
    """Takes 1.234,5 and 1234.5 alike. 1,234 has decimals, as on our pages; 1.234 is refused as ambiguous."""

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        super().__init__(**{"widget": widget, **options})

    def prepare_value(self, value: Any) -> Any:
        return format(value.normalize(), "f").replace(".", ",") if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if value is None or isinstance(value, Decimal):
            return value
        if not (typed := str(value).strip()):
            return None
        try:
            return parse_number(typed, decimal_mark="," if "," in typed else None)
        except BadValue as cause:
            raise forms.ValidationError(cause.describe(gettext), code="invalid") from None
