"""Groups, login addresses and second factors: whoever edits these can become anyone."""

from typing import Any

from allauth.account import admin as account_admin
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.http import HttpRequest

from accounts.admin.search import SearchAsTyped
from foundation.admin import SuperusersOnly
from portal.staff.roles import PERMISSIONS

admin.site.unregister([Group, EmailAddress, Authenticator])


@admin.register(Group)
class GroupAdmin(SuperusersOnly, auth_admin.GroupAdmin):
    """`bootstrap` would undo a change to a built-in role, so those are read-only."""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.name in PERMISSIONS)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)


@admin.register(EmailAddress)
class EmailAddressAdmin(SuperusersOnly, SearchAsTyped, account_admin.EmailAddressAdmin):
    list_select_related = ["user"]

    def get_search_fields(self, request: HttpRequest) -> list[str]:
        return ["email__startswith"]

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        return super().get_actions(request) if request.user.is_superuser else {}


@admin.register(Authenticator)
class AuthenticatorAdmin(SuperusersOnly, SearchAsTyped):
    """For removing a lost device. The secret is never shown."""

    list_display = fields = readonly_fields = ("user", "type", "created_at", "last_used_at")
    list_select_related = ["user"]
    search_fields = ["user__email__startswith"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        return False  # or filters could spell the secret out
