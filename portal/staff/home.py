"""The admin's home. Each block is there only for staff who may see the list behind it."""

from datetime import date, datetime
from typing import Any

from django.contrib import admin
from django.db.models import Count
from django.http import HttpRequest
from django.utils import timezone

from billing.admin.holds import fix_url
from billing.models import Bill, BillRun, Hold
from portal.staff.outlook import MOST_DEADLINES, deadlines, outlook_for
from portal.staff.queues import queues_for
from pricing.periods import Period, add_months
from tariffs.models import IndexValue

_MONTHS_BACK, _MONTHS_AHEAD = 4, 2
_ROWS_SHOWN = 5


def home_context(request: HttpRequest, *, now: datetime) -> dict[str, Any]:
    def may_see(model: Any) -> bool:
        return admin.site.get_model_admin(model).has_view_permission(request)

    today = timezone.localdate(now)
    context: dict[str, Any] = {"queues": queues_for(request, today=today)}
    if may_see(IndexValue):
        context |= _month(request.GET.get("month", ""), now)
    if may_see(Hold):
        context["holds"] = _holds()
    if may_see(Bill):
        context |= {"deadlines": deadlines(now=now), "most_deadlines": MOST_DEADLINES}
    if may_see(BillRun):
        runs = admin.site.get_model_admin(BillRun).get_queryset(request)
        context["runs"] = runs.filter(pk__in=BillRun.objects.order_by("-pk")[:_ROWS_SHOWN])
    return context


def _month(asked: str, now: datetime) -> dict[str, Any]:
    """The month that has just ended, unless another of the grid's is asked for."""
    this_month = timezone.localdate(now).replace(day=1)
    shown = Period(add_months(this_month, -_MONTHS_BACK), add_months(this_month, _MONTHS_AHEAD))
    months: dict[str, date] = {f"{each.start:%Y-%m}": each.start for each in shown.by_month()}
    month = months.get(asked, add_months(this_month, -1))
    return {
        "month": month,
        "months": months,
        "outlook": outlook_for(month, shown=shown, now=now),
    }


def _holds() -> dict[str, Any]:
    """The oldest of each kind stands for the rest."""
    kinds = Hold.objects.values_list("kind").annotate(count=Count("*")).order_by("-count", "kind")
    holds = Hold.objects.select_related("contract__point", "contract__customer").order_by("pk")
    rows = [
        {"hold": hold, "count": count, "fix_url": fix_url(hold)}
        for kind, count in kinds
        if (hold := holds.filter(kind=kind).first())
    ]
    return {"kinds": rows, "count": sum(row["count"] for row in rows)}
