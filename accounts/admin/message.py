from django.contrib import admin

from accounts.models import Message
from foundation.admin import ReadOnly


@admin.register(Message)
class MessageAdmin(ReadOnly, admin.ModelAdmin):
    list_display = ["created_at", "customer", "recipient", "subject", "status", "attempts"]
    list_filter = ["status", "kind"]
    list_select_related = ["customer"]
    search_fields = ["recipient", "subject", "=key"]
    show_full_result_count = False
