"""Admin actions that ask a few questions, then call one use case for each selected row."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin import helpers
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from accounts.admin.search import SearchAsTyped
from subscriptions.errors import Refusal

SHOWN = 20


def form_action(description: Any, form_class: type[forms.Form] = forms.Form, *, single: bool = False) -> Any:
    """Turn `method(self, request, row, **answers)` into an action for staff who may change the model."""

    def decorate(method: Callable[..., object]) -> Any:
        @admin.action(description=description, permissions=["change"])
        @wraps(method)
        def action(self: "ActionsAdmin", request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
            if single and rows.count() > 1:
                self.message_user(request, _("Select one row for this action."), messages.ERROR)
                return None
            form = form_class(request.POST if "confirm" in request.POST else None)
            if not form.is_valid():
                return self.ask(request, rows, description, form)
            return self.run(request, rows, description, method, form.cleaned_data)

        return action

    return decorate


class ActionsAdmin(SearchAsTyped):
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

    def ask(self, request: HttpRequest, rows: QuerySet[Any], title: str, form: forms.Form) -> HttpResponse:
        context = {
            **self.admin_site.each_context(request),
            "title": title,
            "opts": self.opts,
            "form": helpers.AdminForm(form, [(None, {"fields": list(form.fields)})], {}),  # type: ignore[arg-type]
            "rows": rows[:SHOWN],
            "more": max(rows.count() - SHOWN, 0),
            "carried": [
                (name, value)
                for name in ("action", "select_across", helpers.ACTION_CHECKBOX_NAME)
                for value in request.POST.getlist(name)
            ],
        }
        return TemplateResponse(request, "admin/subscriptions/action.html", context)

    def run(
        self,
        request: HttpRequest,
        rows: QuerySet[Any],
        title: str,
        method: Callable[..., object],
        answers: dict[str, Any],
    ) -> HttpResponse | None:
        selected, refused = list(rows), []
        for row in selected:
            label = str(row)
            try:
                method(self, request, row, **answers)
            except Refusal as refusal:
                refused.append(f"{label}: {refusal}")
            else:
                self.log_change(request, row, str(title))
        for text in refused[:SHOWN]:
            self.message_user(request, text, messages.ERROR)
        if done := len(selected) - len(refused):
            counts = {"action": title, "done": done, "selected": len(selected)}
            self.message_user(
                request, _("%(action)s: done for %(done)s of %(selected)s.") % counts, messages.SUCCESS
            )
        if len(selected) == 1:
            return redirect(f"admin:subscriptions_{self.opts.model_name}_change", selected[0].pk)
        return None
