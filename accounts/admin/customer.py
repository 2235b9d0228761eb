from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer


@admin.register(Customer)
class CustomerAdmin(admin.ModelAdmin):
    list_display = ["__str__", "kind", "tax_code", "vat_number", "email", "city"]
    list_filter = ["kind"]
    ordering = ["-pk"]
    search_fields = ["last_name", "first_name", "business_name", "=tax_code", "=vat_number", "email"]
    autocomplete_fields = ["user"]
    readonly_fields = ["created_at"]
    show_full_result_count = False
    fieldsets = [
        (None, {"fields": ["kind", "first_name", "last_name", "business_name", "tax_code", "vat_number"]}),
        (_("Billing address"), {"fields": ["street", "postcode", "city", "province"]}),
        (_("Contact details"), {"fields": ["email", "phone", "pec", "sdi_code", "user", "created_at"]}),
    ]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
