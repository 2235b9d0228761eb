from django.contrib import admin

from accounts.admin.search import SearchAsTyped
from accounts.models import Message
from foundation.admin import ReadOnly


@admin.register(Message)
class MessageAdmin(ReadOnly, SearchAsTyped):
    list_display = ["created_at", "customer", "recipient", "subject", "status", "attempts"]
    list_filter = ["status"]
    list_select_related = ["customer"]
    search_fields = ["customer", "key__exact"]
