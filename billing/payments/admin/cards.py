from django.contrib import admin

from accounts.models import SavedCard
from billing.payments.admin.base import PaymentsAdmin
from billing.payments.models import CardPayment


@admin.register(CardPayment)
class CardPaymentAdmin(PaymentsAdmin):
    list_display = ["bill", "created_at", "amount", "card", "status", "failure_code", "taken_back"]
    more_fields = ["charge_id", "retry_date"]
    list_filter = ["status"]
    list_select_related = ["bill", "card"]
    search_fields = ["bill__customer", "bill__number__exact", "charge_id__exact"]


@admin.register(SavedCard)
class SavedCardAdmin(PaymentsAdmin):
    list_display = ["customer", "brand", "last_digits", "expiry_month", "expiry_year", "removed_at"]
    list_select_related = ["customer"]
    search_fields = ["customer"]
