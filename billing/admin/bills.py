from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import CUSTOMER_NAME, SearchAsTyped
from billing.cancel_bill import UnableToCancel, cancel_bill
from billing.deadlines import near_deadline
from billing.ledger import owed_on
from billing.models import Bill
from billing.queries import lines_of, months_of
from billing.reissue import UnableToBill, cancel_and_reissue
from foundation import formatting
from foundation.admin import ReadOnly
from foundation.admin_pages import admin_page, form_page
from offers.admin.filters import BySupplier
from offers.line_names import line_name


class CancelForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Printed on the credit note."))
    reissue = forms.BooleanField(
        label=_("Reissue now"),
        required=False,
        initial=True,
        help_text=_("On today's contract data. Otherwise the next run bills these months again."),
    )


@admin.register(Bill)
class BillAdmin(ReadOnly, SearchAsTyped):
    list_display = ["number", "customer", "billed_period", "issued", "amount"]
    list_filter = ["kind", ("supplier", BySupplier), "issue_date"]
    list_select_related = ["customer"]
    search_fields = ["customer", "number__startswith", "contract__point__code__exact"]
    fieldsets = [
        (None, {"fields": ["number", "kind", "cancels", "customer", "contract", "version", "billed_period"]}),
        (
            _("Amounts"),
            {"fields": ["before_vat", "vat", "total", "canone", "credit_used", "amount_due", "time_barred"]},
        ),
        (_("Payment"), {"fields": ["issue_date", "due_date", "payment_method", "owed"]}),
    ]

    def for_list(self, rows: QuerySet[Bill]) -> QuerySet[Bill]:
        return rows.only(
            *("number", "kind", "start_date", "end_date", "issue_date", "total", "rests_on_example"),
            *CUSTOMER_NAME,
        )

    @admin.display(description=_("period"))
    def billed_period(self, bill: Bill) -> str:
        return formatting.period(*bill.period)

    @admin.display(description=_("issue date"))
    def issued(self, bill: Bill) -> str:
        day = formatting.short_date(bill.issue_date)
        return day if bill.kind == Bill.Kind.PERIODIC else f"{day} · {bill.get_kind_display()}"

    @admin.display(description=_("total"))
    def amount(self, bill: Bill) -> str:
        total = formatting.euro(bill.total)
        return f"{total} · {_('Example')}" if bill.rests_on_example else total

    @admin.display(description=_("still owed"))
    def owed(self, bill: Bill) -> str:
        return formatting.euro(owed_on(bill))

    def get_urls(self) -> list[URLPattern]:
        protect = self.admin_site.admin_view
        return [
            path("deadlines/", protect(self.deadlines_view), name="billing_bill_deadlines"),
            path("<int:pk>/cancel/", protect(self.cancel_view), name="billing_bill_cancel"),
            *super().get_urls(),
        ]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        bill = context["original"]
        context["lines"] = [
            (line_name(line.code, line.label, line.band), is_ricalcolo, line)
            for _month, is_ricalcolo, line in lines_of(bill)
        ]
        context["months"] = months_of(bill)
        context["credit_note"] = Bill.objects.filter(cancels=bill).first()
        return super().render_change_form(request, context, *args, **kwargs)

    def deadlines_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        deadlines = near_deadline(today=timezone.localdate())
        return admin_page(
            self, request, "billing/deadlines", _("Bills near their deadline"), deadlines=deadlines
        )

    def cancel_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not request.user.has_perm("billing.cancel_bill"):
            raise PermissionDenied
        bill = get_object_or_404(Bill, pk=pk)
        form = CancelForm(request.POST or None)
        if form.is_valid():
            use_case = cancel_and_reissue if form.cleaned_data["reissue"] else cancel_bill
            try:
                issued = use_case(bill=bill, reason=form.cleaned_data["reason"], today=timezone.localdate())
            except (UnableToCancel, UnableToBill) as error:
                form.add_error(None, str(error))
            else:
                self.log_change(request, bill, f"Cancelled: {form.cleaned_data['reason']}")
                messages.success(request, _("Bill %(number)s is cancelled.") % {"number": bill.number})
                return redirect("admin:billing_bill_change", (issued or bill).pk)
        title = _("Cancel bill %(number)s") % {"number": bill.number}
        return form_page(self, request, title, form, action=_("Issue the credit note"))
