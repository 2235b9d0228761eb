from collections import Counter
from datetime import date
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from billing.models import BillRun
from billing.run_bills import start_run
from billing.tasks import queue_run
from foundation.admin_pages import admin_page, form_page
from foundation.formatting import euro, month_name
from pricing.periods import add_months


class RunForm(forms.Form):
    month = forms.TypedChoiceField(label=_("Through month"), coerce=date.fromisoformat)

    def __init__(self, *args: Any, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        months = [add_months(today.replace(day=1), -back) for back in range(25)]
        field = cast(forms.ChoiceField, self.fields["month"])
        field.choices = [(month.isoformat(), month_name(month)) for month in months]
        field.initial = months[1].isoformat()


@admin.register(BillRun)
class BillRunAdmin(admin.ModelAdmin):
    """Adding a run starts its preview; the preview's page starts the real one."""

    list_display = ["through", "started_at", "started_by", "finished_at", "issued", "held", "total"]
    list_select_related = ["started_by"]
    list_per_page = 25

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[BillRun]:
        return BillRun.objects.annotate(
            issued=Sum("chunks__issued", default=0),
            held=Sum("chunks__held", default=0),
            total=Sum("chunks__total", default=0),
            chunks_in_all=Count("chunks"),
            chunks_done=Count("chunks", filter=Q(chunks__is_done=True)),
        ).order_by("-pk")

    @admin.display(description=_("through month"))
    def through(self, run: BillRun) -> str:
        month = month_name(run.month)
        return f"{month} · {_('Preview')}" if run.is_preview else month

    @admin.display(description=_("bills"))
    def issued(self, run: Any) -> int:
        return run.issued

    @admin.display(description=_("held"))
    def held(self, run: Any) -> int:
        return run.held

    @admin.display(description=_("total"))
    def total(self, run: Any) -> str:
        return euro(run.total)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = RunForm(request.POST or None, today=timezone.localdate())
        if form.is_valid():
            return self._start(request, form.cleaned_data["month"], is_preview=True)
        return form_page(self, request, _("New bill run"), form, action=_("Preview"))

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        may_run = self.has_add_permission(request)
        if not (may_run if request.method == "POST" else self.has_view_permission(request)):
            raise PermissionDenied
        run = get_object_or_404(self.get_queryset(request), pk=object_id if object_id.isdecimal() else None)
        if "issue" in request.POST:
            return self._start(request, run.month, is_preview=False)
        if "resume" in request.POST:
            queue_run(run)
            messages.success(request, _("The open chunks are queued again."))
            return redirect(request.path)

        reasons = sum(map(Counter, run.chunks.values_list("held_by_reason", flat=True)), Counter[str]())
        title = _("Preview through %(month)s") if run.is_preview else _("Bill run through %(month)s")
        context = {"run": run, "reasons": reasons.most_common(), "may_run": may_run}
        return admin_page(self, request, "billing/run", title % {"month": month_name(run.month)}, **context)

    def _start(self, request: HttpRequest, month: date, *, is_preview: bool) -> HttpResponse:
        run = start_run(
            month=month, now=timezone.now(), is_preview=is_preview, started_by=cast(User, request.user)
        )
        queue_run(run)
        return redirect("admin:billing_billrun_change", run.pk)
