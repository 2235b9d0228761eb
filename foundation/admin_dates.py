from datetime import date

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _


def _of_this_century(day: date) -> None:
    if not 2000 <= day.year < 2100:
        raise ValidationError(_("Give a day between the years 2000 and 2099."))


class NearDatesAdmin(admin.ModelAdmin):
    """People type 31/12/9999 for "no end", but a period needs the day after its last."""

    formfield_overrides = {models.DateField: {"validators": [_of_this_century]}}
