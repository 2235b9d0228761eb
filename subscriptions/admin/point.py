from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from accounts.admin.search import SearchAsTyped
from foundation.admin import ReadOnly
from subscriptions.correct_details import correct_point
from subscriptions.models import Contract, StartRule, SupplyPoint


class ContractInline(ReadOnly, admin.TabularInline):
    model = Contract
    fields = ["customer", "supplier", "status", "start_date", "end_date"]
    show_change_link = True
    view_on_site = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Contract]:
        return super().get_queryset(request).select_related("customer", "supplier", "point")


@admin.register(SupplyPoint)
class SupplyPointAdmin(SearchAsTyped):
    list_display = ["code", "commodity", "street", "city", "distributor_name"]
    list_filter = ["commodity"]
    ordering = ["code"]
    search_fields = ["contracts__customer", "code__startswith"]
    inlines = [ContractInline]

    def get_fields(self, request: HttpRequest, obj: SupplyPoint | None = None) -> Any:
        is_gas = obj and obj.commodity == "gas"
        own = ["territory", "mezzogiorno", "meter_class", "c", "pcs"] if is_gas else ["meter"]
        return ["code", "street", "postcode", "city", "province", "distributor_name", "fault_phone", *own]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"]

    def get_form(self, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(*args, **kwargs)
        if territory := form.base_fields.get("territory"):
            territory.required = True
        return form

    def save_model(self, request: HttpRequest, obj: SupplyPoint, form: Any, change: bool) -> None:
        correct_point(point=obj, values={name: form.cleaned_data[name] for name in form.changed_data})

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(StartRule)
class StartRuleAdmin(admin.ModelAdmin):
    list_display = ["commodity", "cutoff_day", "switch_days", "opening_days"]
