from django.contrib import admin
from django.db import models

from foundation.near_dates import validate_near_date


class NearDatesAdmin(admin.ModelAdmin):
    """People type 31/12/9999 for "no end", but a period needs the day after its last."""

    formfield_overrides = {models.DateField: {"validators": [validate_near_date]}}
