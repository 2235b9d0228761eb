from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.admin.search import SearchAsTyped
from foundation.admin_actions import WithActions


class ActionsAdmin(WithActions, SearchAsTyped):
    """Rows come from use cases and are never deleted."""

    view_on_site = False  # a customer's pages are theirs alone

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def after_action(self, rows: list[Any]) -> HttpResponse | None:
        if len(rows) == 1:
            return redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_change", rows[0].pk)
        return None
