"""Admin actions that ask a few questions, then call one use case for each selected row."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin import helpers
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from foundation.admin_links import NoDeadLinks
from foundation.admin_pages import form_page
from foundation.errors import Refusal
from foundation.imports.outcome import abridged

SHOWN = 20


def form_action(description: Any, form_class: type[forms.Form] = forms.Form, *, single: bool = False) -> Any:
    """Turn `method(self, request, row, **answers)` into an action of a `WithActions` admin."""

    def decorate(method: Callable[..., object]) -> Any:
        @admin.action(description=description, permissions=["act"])
        @wraps(method)
        def action(self: "WithActions", request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
            if not rows.exists():
                self.message_user(
                    request, _("What you selected is no longer in this list."), messages.WARNING
                )
                return None
            if single and rows.count() > 1:
                self.message_user(request, _("Select one row for this action."), messages.ERROR)
                return None
            form = form_class(request.POST if "confirm" in request.POST else None)
            if not form.is_valid():
                return self.ask(request, rows, description, form)
            return self.run(request, rows, description, method, form.cleaned_data)

        return action

    return decorate


class WithActions(NoDeadLinks):
    """A row's own page has a button for each action."""

    change_form_template = "admin/with_actions.html"
    all_rows_query = ""  # lifts the filter that a list opens on, since the buttons post to the list

    def has_act_permission(self, request: HttpRequest) -> bool:
        """The model's change permission, even where the rows' own pages are read-only."""
        return request.user.has_perm(f"{self.opts.app_label}.change_{self.opts.model_name}")

    def actions_for(self, row: Any) -> list[str]:
        """Override it to offer only what fits the row's state."""
        return [str(action) for action in self.actions or ()]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        context["all_rows_query"] = self.all_rows_query
        allowed = dict(self.get_action_choices(request, []))
        context["row_actions"] = [
            (name, allowed[name]) for name in self.actions_for(kwargs["obj"]) if name in allowed
        ]
        if not context["adminform"].form.fields:
            context |= {"show_save": False, "show_save_and_continue": False}
        return super().render_change_form(request, context, *args, **kwargs)

    def describe(self, row: Any) -> str:
        """The row, above an action's questions."""
        return str(row)

    def ask(self, request: HttpRequest, rows: QuerySet[Any], title: str, form: forms.Form) -> HttpResponse:
        carried = [
            (name, value)
            for name in ("action", "select_across", helpers.ACTION_CHECKBOX_NAME)
            for value in request.POST.getlist(name)
        ]
        more = max(rows.count() - SHOWN, 0)
        shown = [self.describe(row) for row in rows[:SHOWN]]
        return form_page(self, request, title, form, rows=shown, more=more, carried=carried)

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
                self.log_change(request, row, _as_logged(title, answers))
        for text in abridged(refused, SHOWN):
            self.message_user(request, text, messages.ERROR)
        if done := len(selected) - len(refused):
            counts = {"action": title, "done": done, "selected": len(selected)}
            self.message_user(
                request, _("%(action)s: done for %(done)s of %(selected)s.") % counts, messages.SUCCESS
            )
        return self.after_action(selected)

    def after_action(self, rows: list[Any]) -> HttpResponse | None:
        """Where to go next; `None` is back to the list."""
        return None


def _as_logged(title: str, answers: dict[str, Any]) -> str:
    """With the answers, so that the history says who wrote off how much, and why."""
    given = [f"{name}: {value}" for name, value in answers.items() if value and name != "key"]
    return " · ".join([str(title), *given])
