from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.choices import COMMODITIES
from foundation.formatting import month_name, short_month
from pricing.periods import Period, add_months
from pricing.supply import Commodity
from tariffs import sheets
from tariffs.admin.base import RateAdmin
from tariffs.models import Component, DatedValue, IndexValue, SourcedValue, Tax

_MONTHS_CHARTED = 24


def _chart(title: str, rows: Sequence[SourcedValue]) -> dict[str, Any]:
    points = [(short_month(row.period.start), row.value) for row in rows]
    return {"title": title, "unit": rows[0].unit, "points": points}


@admin.register(IndexValue)
class IndexValueAdmin(RateAdmin):
    list_display = ["index", "band", "period_shown", "amount", "status", "source"]
    list_filter = ["index", "band", "status"]
    fields = ["index", "band", "month", "value", "status", "source", "note", "confirmed"]
    ordering = ["-month", "index", "band"]
    months_a_sheet = 1
    sheet_label = _("Enter a month")
    importer = "indices"

    @admin.display(description=_("month"), ordering="month")
    def period_shown(self, row: IndexValue) -> str:
        return month_name(row.month)

    def slots(self, request: HttpRequest, period: Period) -> Sequence[sheets.Slot]:
        return sheets.index_slots(period.start)

    def period_name(self, period: Period) -> str:
        return month_name(period.start)

    def sheet_extras(self, request: HttpRequest, period: Period) -> dict[str, Any]:
        months = add_months(period.end, -_MONTHS_CHARTED), period.start
        rows = IndexValue.objects.filter(band__in=["", "F0"], month__range=months).order_by("month")
        series = {name: [row for row in rows if row.index == name] for name in sheets.PUBLISHERS}
        return {"charts": [_chart(name, rows) for name, rows in series.items() if rows]}


class DatedValueAdmin(RateAdmin):
    list_display = [
        "name",
        "customer_class",
        "territory",
        "bracket_shown",
        "first_date",
        "last_date",
        "amount",
        "status",
    ]
    search_fields = ["name", "customer_class", "territory"]
    ordering = ["-first_date", "name", "customer_class", "territory", "low"]
    change_form_template = "admin/tariffs/change_form.html"
    key_fields: tuple[str, ...]

    @admin.display(description=_("bracket"), ordering="low")
    def bracket_shown(self, row: DatedValue) -> str:
        return row.bracket

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        dated = [("low", "high"), ("first_date", "last_date")]
        return [*self.key_fields, *dated, "value", "status", "source", "note", "confirmed"]

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if row := context["original"]:
            same = {name: getattr(row, name) for name in (*self.key_fields, "low")}
            series = list(self.model.objects.filter(**same).order_by("first_date"))
            context["charts"] = [_chart(row.title, series)] if len(series) > 1 else []
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(Component)
class ComponentAdmin(DatedValueAdmin):
    list_filter = ["commodity", "status", "name"]
    key_fields = ("commodity", "name", "basis", "customer_class", "territory", "meter_class")
    months_a_sheet = 3
    sheet_label = _("Enter a quarter")
    copy_label = _("Start from the previous quarter")
    importer = "components"

    def slots(self, request: HttpRequest, period: Period) -> Sequence[sheets.Slot]:
        return sheets.component_slots(period, _commodity(request))

    def period_name(self, period: Period) -> str:
        return gettext("Q%(quarter)s %(year)s") % {
            "quarter": period.last_day.month // 3,
            "year": period.start.year,
        }

    def sheet_extras(self, request: HttpRequest, period: Period) -> dict[str, Any]:
        return {"commodities": COMMODITIES, "commodity": _commodity(request)}


def _commodity(request: HttpRequest) -> str:
    return Commodity.GAS if request.GET.get("commodity") == Commodity.GAS else Commodity.ELECTRICITY


@admin.register(Tax)
class TaxAdmin(DatedValueAdmin):
    list_filter = ["status", "name"]
    key_fields = ("name", "customer_class", "territory")
    months_a_sheet = 12
    sheet_label = _("Enter a year")
    copy_label = _("Start from the previous year")

    def slots(self, request: HttpRequest, period: Period) -> Sequence[sheets.Slot]:
        return sheets.tax_slots(period)

    def period_name(self, period: Period) -> str:
        return str(period.start.year)
