from django.contrib import admin

from foundation.admin import LargeTableAdmin, ReadOnly
from offers.models import Quote


@admin.register(Quote)
class QuoteAdmin(ReadOnly, LargeTableAdmin):
    list_display = ["public_id", "version", "use", "yearly_consumption", "issued_at", "expires_at"]
    list_filter = ["version__offer"]
    list_select_related = ["version__offer"]
    search_fields = ["public_id"]
    ordering = ["-pk"]
