from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from foundation.admin import SuperusersOnly


@admin.register(User)
class UserAdmin(SuperusersOnly, SearchAsTyped, auth_admin.UserAdmin):
    list_display = ["email", "language", "is_active", "is_staff", "last_login"]
    ordering = ["email"]
    search_fields = ["email__startswith"]
    readonly_fields = ["joined_at", "last_login"]
    fieldsets = [
        (None, {"fields": ["email", "password", "language", "is_active", "joined_at", "last_login"]}),
        (_("Staff access"), {"fields": ["is_staff", "is_superuser", "groups", "user_permissions"]}),
    ]
    add_fieldsets = ((None, {"fields": ["email", "usable_password", "password1", "password2"]}),)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.email = obj.email.lower()
        super().save_model(request, obj, form, change)
