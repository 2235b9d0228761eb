from django.contrib import admin

from accounts.models import SavedCard
from billing.payments.models import CardPayment
from foundation.admin import ReadOnly


@admin.register(CardPayment)
class CardPaymentAdmin(ReadOnly, admin.ModelAdmin):
    list_display = ["bill", "created_at", "amount", "card", "status", "failure_code", "taken_back"]
    fields = [*list_display, "charge_id", "retry_date"]
    list_filter = ["status"]
    list_select_related = ["bill", "card"]
    search_fields = ["bill__number__exact", "charge_id__exact"]
    show_full_result_count = False


@admin.register(SavedCard)
class SavedCardAdmin(ReadOnly, admin.ModelAdmin):
    list_display = fields = ["customer", "brand", "last_digits", "expiry_month", "expiry_year", "removed_at"]
    list_select_related = ["customer"]
    search_fields = ["customer__last_name", "customer__business_name"]
    show_full_result_count = False
