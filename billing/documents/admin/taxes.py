from io import BytesIO
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.documents import tax_sheets
from billing.documents.models import TaxMonth
from billing.documents.tax_summary import tax_summaries
from foundation.admin import ReadOnly
from foundation.admin_pages import admin_page
from pricing.periods import add_months


class MonthForm(forms.Form):
    month = forms.DateField(
        label=pgettext_lazy("tax summary", "Month of issue"),
        input_formats=["%Y-%m"],
        widget=forms.TextInput({"type": "month", "placeholder": "2026-07"}),
        error_messages={"invalid": _("Write the month as 2026-07.")},
    )

    def clean_month(self) -> Any:
        month = self.cleaned_data["month"]
        if month > timezone.localdate():
            raise forms.ValidationError(_("That month has not begun."))
        return month.replace(day=1)


@admin.register(TaxMonth)
class TaxMonthAdmin(ReadOnly, admin.ModelAdmin):
    def get_urls(self) -> list[Any]:
        return [url for url in super().get_urls() if url.name == "documents_taxmonth_changelist"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        last_month = add_months(timezone.localdate(), -1)
        form = MonthForm({"month": request.GET.get("month", f"{last_month:%Y-%m}")})
        summaries = []
        if form.is_valid():
            month = form.cleaned_data["month"]
            if "register" in request.GET:
                return _download(tax_sheets.register_sheet(month))
            summaries = tax_summaries(month)
            if "summary" in request.GET:
                return _download(tax_sheets.summary_sheet(month, summaries))
        context = {
            "form": form,
            "header": tax_sheets.summary_header(),
            "tables": [
                (tax_sheets.supplier_title(each), tax_sheets.summary_rows(each)) for each in summaries
            ],
        }
        return admin_page(self, request, "documents/taxes", _("VAT and excise summary"), **context)


def _download(sheet: tax_sheets.Spreadsheet) -> FileResponse:
    return FileResponse(BytesIO(sheet.content), as_attachment=True, filename=sheet.name)
