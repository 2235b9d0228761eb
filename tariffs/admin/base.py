from collections.abc import Sequence
from datetime import date
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from foundation.admin_dates import NearDatesAdmin
from foundation.admin_pages import admin_page
from foundation.imports.outcome import Outcome
from foundation.near_dates import NEAR_YEARS
from pricing.periods import DAY, Period, parse_month
from pricing.rates import Status
from tariffs.admin.forms import RateForm, SheetForm
from tariffs.change_rates import change_rates
from tariffs.describe_changes import describe_changes, describe_entry, exact
from tariffs.models import SourcedValue
from tariffs.queries import change_log
from tariffs.sheets import Slot, period_around


class RateAdmin(NearDatesAdmin):
    """A list, a screen for a whole period, and a log. Whatever is saved goes through `change_rates`."""

    form = RateForm
    actions = None
    change_list_template = "admin/tariffs/change_list.html"

    months_a_sheet: int
    sheet_label: Any
    copy_label: Any = None
    importer = ""

    def slots(self, request: HttpRequest, period: Period) -> Sequence[Slot]:
        raise NotImplementedError

    def period_name(self, period: Period) -> str:
        raise NotImplementedError

    def sheet_extras(self, request: HttpRequest, period: Period) -> dict[str, Any]:
        return {}

    @admin.display(description=gettext_lazy("value"), ordering="value")
    def amount(self, row: SourcedValue) -> str:
        return f"{exact(row.value)} {row.unit}"

    def get_urls(self) -> list[URLPattern]:
        name = f"tariffs_{self.opts.model_name}"
        return [
            path("sheet/", self.admin_site.admin_view(self.sheet_view), name=f"{name}_sheet"),
            path("log/", self.admin_site.admin_view(self.log_view), name=f"{name}_log"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"sheet_label": self.sheet_label, "importer": self.importer})

    def save_model(self, request: HttpRequest, obj: SourcedValue, form: Any, change: bool) -> None:
        result = change_rates(values=[obj], user=request.user, reason=_("Edited in the admin"))
        obj.pk = next((new.pk for _old, new in result.changes if new), obj.pk)

    def delete_model(self, request: HttpRequest, obj: SourcedValue) -> None:
        change_rates(removed=[obj], user=request.user, reason=_("Edited in the admin"))

    def render_delete_form(self, request: HttpRequest, context: dict[str, Any]) -> Any:
        for text in describe_changes(change_rates(removed=[context["object"]], dry_run=True)).consequences:
            messages.warning(request, text)
        return super().render_delete_form(request, context)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        if not object_id.isdecimal():
            raise Http404
        return self.log_view(request, int(object_id))

    def log_view(self, request: HttpRequest, row_id: int | None = None) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        page = Paginator(change_log(self.model, row_id), 100).get_page(request.GET.get("page"))
        entries = [(entry, describe_entry(entry)) for entry in page]
        return admin_page(self, request, "tariffs/log", _("Who changed what"), page=page, entries=entries)

    def sheet_view(self, request: HttpRequest) -> HttpResponse:
        may_save = self.has_add_permission(request) and self.has_change_permission(request)
        posted = request.method == "POST"
        if not (may_save if posted else self.has_view_permission(request)):
            raise PermissionDenied
        period = period_around(_month_asked(request), self.months_a_sheet)
        slots, from_previous = self.slots(request, period), "from_previous" in request.GET
        form = SheetForm(request.POST if posted else None, slots=slots, from_previous=from_previous)
        review = None
        if form.is_valid():
            review = self._save_unless_doubtful(request, list(form.values()))
            if review is None:
                query = request.GET.copy()
                query.pop("from_previous", None)
                return redirect(f"{request.path}?{query.urlencode()}")
        return admin_page(
            self,
            request,
            "tariffs/sheet",
            f"{self.opts.verbose_name_plural.capitalize()}: {self.period_name(period)}",  # type: ignore[union-attr]
            form=form,
            review=review,
            may_save=may_save,
            empty=sum(not slot.stored or slot.stored.status == Status.EXAMPLE for slot in slots),
            from_previous=from_previous,
            copy_label=self.copy_label,
            importer=self.importer,
            whole_period=period,
            earlier=self._neighbour(period.start - DAY),
            later=self._neighbour(period.end),
            **self.sheet_extras(request, period),
        )

    @transaction.atomic
    def _save_unless_doubtful(self, request: HttpRequest, values: list[SourcedValue]) -> Outcome | None:
        """New values that look right are saved at once. Anything else is returned for review."""
        outcome = describe_changes(change_rates(values=values, dry_run=True))
        doubtful = outcome.changed or outcome.warnings or outcome.consequences
        if doubtful and request.POST.get("confirmed") != outcome.fingerprint:
            return outcome
        count = len(change_rates(values=values, user=request.user, reason=_("Edited in the admin")).changes)
        saved = ngettext("%(count)s value saved.", "%(count)s values saved.", count) % {"count": count}
        messages.success(request, " ".join([saved, *outcome.consequences]))
        return None

    def _neighbour(self, day: date) -> dict[str, str]:
        period = period_around(day, self.months_a_sheet)
        return {"month": f"{period.start:%Y-%m}", "name": self.period_name(period)}


def _month_asked(request: HttpRequest) -> date:
    try:
        month = parse_month(request.GET.get("month") or f"{timezone.localdate():%Y-%m}")
    except ValueError as error:
        raise Http404(error) from None
    if month.year not in NEAR_YEARS:
        raise Http404
    return month
