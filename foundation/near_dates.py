"""Days that people type. Arithmetic on a slip in the year must not reach the calendar's edge."""

from datetime import date

from django import forms
from django.utils.translation import gettext as _

NEAR_YEARS = range(2000, 2100)


def validate_near_date(day: date) -> None:
    if day.year not in NEAR_YEARS:
        raise forms.ValidationError(_("Give a day between the years 2000 and 2099."), "out_of_range")


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class NearDateField(forms.DateField):
    widget = DayInput
    default_validators = [validate_near_date]
