from django.contrib import admin
from simple_history.admin import SimpleHistoryAdmin

from tariffs.models import Component, IndexValue, Tax


@admin.register(IndexValue)
class IndexValueAdmin(SimpleHistoryAdmin):
    list_display = ["index", "band", "month", "value", "status", "source"]
    list_filter = ["index", "band", "status"]


@admin.register(Component, Tax)
class DatedValueAdmin(SimpleHistoryAdmin):
    list_display = [
        "name",
        "customer_class",
        "territory",
        "low",
        "first_date",
        "last_date",
        "value",
        "status",
    ]
    list_filter = ["name", "status"]
