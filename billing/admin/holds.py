from typing import Any, cast

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from billing.models import Hold, RicalcoloMark
from billing.reissue import UnableToBill, bill_ricalcoli_apart
from billing.release_bill import draft_behind, release_bill
from foundation.admin import ReadOnly
from offers.line_names import line_name
from subscriptions.models import Contract
from tariffs import coverage


def fix_url(hold: Hold) -> str:
    """Where staff put right what holds the bill."""
    if hold.rate_key and hold.month:
        return coverage.fix_url(hold.rate_key, hold.month)
    if hold.kind == Hold.Kind.MISSING_CONSUMPTION:
        return f"{reverse('admin:metering_reading_add')}?point={hold.contract.point_id}"
    if hold.kind == Hold.Kind.BROKEN:
        return reverse("admin:subscriptions_contract_change", args=[hold.contract_id])
    return reverse("admin:billing_hold_change", args=[hold.pk])


@admin.register(Hold)
class HoldAdmin(ReadOnly, SearchAsTyped):
    list_display = ["contract", "kind", "why", "run_month", "total", "fix"]
    list_filter = ["kind", "run_month"]
    list_select_related = ["contract__point", "contract__customer"]
    search_fields = ["contract__customer", "contract__point__code__exact"]
    fields = ["contract", "kind", "why", "run_month", "total", "fix"]
    actions = ["release"]

    @admin.display(description=_("reason"))
    def why(self, hold: Hold) -> str:
        return hold.reason

    @admin.display(description="")
    def fix(self, hold: Hold) -> str:
        label = _("Review") if hold.kind == Hold.Kind.ANOMALOUS else _("Put right")
        return format_html('<a href="{}">{}</a>', fix_url(hold), label)

    def has_release_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.change_hold")

    @admin.action(description=_("Release and issue the anomalous bills"), permissions=["release"])
    def release(self, request: HttpRequest, holds: QuerySet[Hold]) -> None:
        for hold in holds:
            try:
                bill = release_bill(hold=hold, by=cast(User, request.user), today=timezone.localdate())
            except UnableToBill as error:
                messages.error(request, f"{hold.contract}: {error}")
            else:
                self.log_addition(request, bill, "Released after review.")
                messages.success(request, _("Bill %(number)s is issued.") % {"number": bill.number})

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        hold = context["original"]
        if hold.kind == Hold.Kind.ANOMALOUS:
            lines = draft_behind(hold, today=timezone.localdate())
            context["lines"] = [
                (line_name(line.code, line.label, line.band), again, line) for _m, again, line in lines
            ]
            context["earlier_bills"] = hold.contract.bills.order_by("-pk")[:12]
            context["may_release"] = self.has_release_permission(request)
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(RicalcoloMark)
class RicalcoloMarkAdmin(ReadOnly, SearchAsTyped):
    list_display = ["contract", "month"]
    list_select_related = ["contract__point", "contract__customer"]
    search_fields = ["contract__customer", "contract__point__code__exact"]
    actions = ["bill_apart"]

    def has_issue_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.add_billrun")

    @admin.action(description=_("Bill these contracts' ricalcoli now, apart"), permissions=["issue"])
    def bill_apart(self, request: HttpRequest, marks: QuerySet[RicalcoloMark]) -> None:
        for contract in Contract.objects.filter(pk__in=list(marks.values_list("contract", flat=True))):
            try:
                bill = bill_ricalcoli_apart(contract=contract, today=timezone.localdate())
            except UnableToBill as error:
                messages.error(request, f"{contract}: {error}")
            else:
                messages.success(request, _("Bill %(number)s is issued.") % {"number": bill.number})
