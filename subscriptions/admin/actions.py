from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.admin.search import SearchAsTyped
from foundation.admin_actions import WithActions


class ActionsAdmin(WithActions, SearchAsTyped):
    """Rows come from use cases and are never deleted. A row's own page has a button for each action."""

    change_form_template = "admin/subscriptions/with_actions.html"
    view_on_site = False  # a customer's pages are theirs alone

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def actions_for(self, row: Any) -> list[str]:
        raise NotImplementedError

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        allowed = dict(self.get_action_choices(request, []))
        context["row_actions"] = [
            (name, allowed[name]) for name in self.actions_for(kwargs["obj"]) if name in allowed
        ]
        if not context["adminform"].form.fields:
            context |= {"show_save": False, "show_save_and_continue": False}
        return super().render_change_form(request, context, *args, **kwargs)

    def after_action(self, rows: list[Any]) -> HttpResponse | None:
        if len(rows) == 1:
            return redirect(f"admin:{self.opts.app_label}_{self.opts.model_name}_change", rows[0].pk)
        return None
