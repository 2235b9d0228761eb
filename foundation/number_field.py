import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext

from intake.errors import BadValue
from intake.numbers import parse_number

_AMBIGUOUS = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})")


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


class TypedNumberField(NumberField):
    """Knowing whether a number is `whole` settles 2.700 and 2,700: thousands if so, and decimals if not."""

    def __init__(self, *, whole: bool = False, **options: Any) -> None:
        self.whole = whole
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and (groups := _AMBIGUOUS.fullmatch(value.strip())):
            value = ("" if self.whole else ",").join(groups.groups())
        number = super().to_python(value)
        return Decimal(round(number)) if number and self.whole else number
