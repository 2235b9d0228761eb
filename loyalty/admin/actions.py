from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from accounts.admin.search import SearchAsTyped
from subscriptions.errors import Refusal


def ask_then_apply(
    model_admin: admin.ModelAdmin,
    request: HttpRequest,
    rows: QuerySet[Any],
    form_class: type[forms.Form],
    apply: Callable[..., object],
) -> HttpResponse | None:
    """An action's page with a form. Once that is valid, calls `apply(row, **answers)` for each row."""
    form = form_class(request.POST if "confirmed" in request.POST else None)
    action = request.POST["action"]
    title = model_admin.get_actions(request)[action][2]
    if not form.is_valid():
        context = {"opts": model_admin.opts, "form": form, "rows": rows, "action": action}
        context |= model_admin.admin_site.each_context(request) | {"title": title}
        return TemplateResponse(request, "admin/loyalty/action.html", context)
    done = 0
    for row in rows:
        try:
            apply(row, **form.cleaned_data)
        except Refusal as refusal:
            model_admin.message_user(request, f"{row}: {refusal}", messages.ERROR)
        else:
            model_admin.log_change(request, row, str(title))
            done += 1
    if done:
        model_admin.message_user(request, _("Done for %(count)s of the selected rows.") % {"count": done})
    return None


class ChangedByActions(SearchAsTyped):
    """Its rows are read-only, and its actions need the model's change permission."""

    def has_act_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(f"{self.opts.app_label}.change_{self.opts.model_name}")
