"""Fields for requests and answers. Every number with decimals travels as a string."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from foundation.addresses import PostalAddress
from foundation.near_dates import validate_near_date
from pricing.money import cents
from pricing.periods import DAY

_DECIMAL = r"^-?[0-9]+(\.[0-9]+)?$"


@extend_schema_field({"type": "string", "format": "decimal", "pattern": _DECIMAL})
class Number(serializers.DecimalField):
    """A quantity, unit price or rate, with no more decimals than it needs."""

    default_error_messages = {"invalid": _("Give a number as a string, with a decimal point: “12.50”.")}

    def __init__(self, max_digits: int = 15, decimal_places: int = 6, **options: Any) -> None:
        super().__init__(max_digits, decimal_places, **options)

    def to_internal_value(self, data: Any) -> Decimal:
        if not (isinstance(data, str) and re.fullmatch(_DECIMAL, data)):
            self.fail("invalid")
        return super().to_internal_value(data)

    def to_representation(self, value: Any) -> str:
        return format(round(Decimal(value), 6).normalize() + 0, "f")


@extend_schema_field({"type": "string", "format": "decimal", "pattern": _DECIMAL, "example": "72.40"})
class Amount(Number):
    """Euros, always with two decimals."""

    def __init__(self, **options: Any) -> None:
        super().__init__(11, 2, **options)

    def to_representation(self, value: Any) -> str:
        return format(cents(Decimal(value)) + 0, "f")


class Text(serializers.CharField):
    """Text that may be empty."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_blank=True, **options)


class Texts(serializers.ListField):
    child = Text()


class Choice(serializers.ChoiceField):
    """One of an enumeration's values, or of a mapping's keys."""

    def __init__(self, values: Iterable[Any], **options: Any) -> None:
        super().__init__([str(value) for value in values], **options)

    def to_representation(self, value: Any) -> Any:
        return str(value) or None


class Day(serializers.DateField):
    default_validators = [validate_near_date]


class LastDay(serializers.DateField):
    """Shows the end of a period, which the code excludes, as the last day that it includes."""

    def to_representation(self, value: Any) -> Any:
        return None if value == date.max else (value - DAY).isoformat()


@extend_schema_field({"type": "string", "pattern": r"^[0-9]{4}-(0[1-9]|1[0-2])$", "example": "2026-07"})
class Month(Day):
    def __init__(self, **options: Any) -> None:
        super().__init__(format="%Y-%m", input_formats=["%Y-%m"], **options)


def _check_of(name: str) -> Any:
    return PostalAddress._meta.get_field(name).validators[0]  # type: ignore[union-attr]


class AddressSerializer(serializers.Serializer):
    street = serializers.CharField(max_length=60)
    postcode = serializers.CharField(validators=[_check_of("postcode")])
    city = serializers.CharField(max_length=60)
    province = serializers.CharField(validators=[_check_of("province")])


class Agreement(serializers.BooleanField):
    """A box that the customer must have ticked."""

    def to_internal_value(self, data: Any) -> bool:
        if data is not True:
            raise serializers.ValidationError(_("This must be accepted to go on."), "not_accepted")
        return True
