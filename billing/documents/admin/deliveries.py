from typing import Any

from django.contrib import admin, messages
from django.core.cache import cache
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from billing.documents.admin.archive import zip_response
from billing.documents.bill_pdf import bill_pdf
from billing.documents.deliver_bills import mark_as_posted
from billing.documents.models import Delivery
from billing.documents.queries import for_documents, undelivered_bills
from billing.models import Bill
from foundation.admin import ReadOnly
from foundation.admin_filters import StatusQueue


class PrintQueue(StatusQueue):
    opens_on = Delivery.Status.TO_PRINT


@admin.register(Delivery)
class DeliveryAdmin(ReadOnly, SearchAsTyped):
    list_display = ["bill", "bill__customer", "bill__due_date", "status", "paper_reason", "posted_at", "pdf"]
    list_filter = [PrintQueue, "paper_reason"]
    list_select_related = ["bill__customer"]
    ordering = ["bill"]
    search_fields = ["bill__customer", "bill__number__startswith"]
    actions = ["download", "mark_posted"]

    def has_post_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("documents.change_delivery")

    def has_read_bills_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.view_bill")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.method == "GET" and self.has_view_permission(request):
            # It reads every bill, so not for every page.
            count = undelivered_bills().filter(issue_date__lt=timezone.localdate()).count
            late = cache.get_or_set("undelivered-bills", count, 300)
            if late:
                warning = _(
                    "Bills issued before today and still not delivered: %(count)d. Check the pdf worker."
                )
                messages.warning(request, warning % {"count": late})
        return super().changelist_view(request, extra_context)

    @admin.display(description="PDF")
    def pdf(self, delivery: Delivery) -> str:
        url = reverse("documents:bill_pdf", args=[delivery.bill.public_id])
        return format_html('<a href="{}">PDF</a>', url)

    @admin.action(description=_("Download the PDFs to print"), permissions=["read_bills"])
    def download(self, request: HttpRequest, queryset: QuerySet[Delivery]) -> FileResponse:
        bills = for_documents(Bill.objects.filter(delivery__in=queryset)).order_by("pk")
        return zip_response("bollette.zip", ((f"{bill.number}.pdf", bill_pdf(bill)) for bill in bills))

    @admin.action(description=_("Mark as printed and posted"), permissions=["post"])
    def mark_posted(self, request: HttpRequest, queryset: QuerySet[Delivery]) -> None:
        count = mark_as_posted(deliveries=queryset, now=timezone.now())
        messages.success(request, _("Bills taken off the print queue: %(count)d.") % {"count": count})
