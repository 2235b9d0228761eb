from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.admin.search import SearchAsTyped
from billing.documents import tasks
from billing.documents.admin.archive import zip_response
from billing.documents.fatturapa.export import files_of, mark_as_exported
from billing.documents.fatturapa.prepare_batches import BATCH_SIZE, mark_as_rejected, prepare_batches
from billing.documents.models import EInvoice, EInvoiceBatch
from billing.documents.queries import bills_without_einvoice
from foundation.admin import LargeTableAdmin, ReadOnly
from foundation.queueing import enqueue_on_commit

_REFUSALS_SHOWN = 20


@admin.register(EInvoiceBatch)
class EInvoiceBatchAdmin(ReadOnly, LargeTableAdmin):
    list_display = ["__str__", "created_at", "files", "exported_at"]
    list_filter = [("exported_at", admin.EmptyFieldListFilter)]
    ordering = ["-pk"]
    actions = ["download"]

    def has_export_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("documents.change_einvoicebatch")

    def get_queryset(self, request: HttpRequest) -> QuerySet[EInvoiceBatch]:
        files = EInvoice.objects.filter(batch=OuterRef("pk")).values("batch").annotate(count=Count("*"))
        return super().get_queryset(request).annotate(file_count=Coalesce(Subquery(files.values("count")), 0))

    def get_urls(self) -> list[URLPattern]:
        prepare = self.admin_site.admin_view(self.prepare_view)
        return [path("prepare/", prepare, name="documents_einvoicebatch_prepare"), *super().get_urls()]

    @admin.display(description=_("e-invoices"))
    def files(self, batch: EInvoiceBatch) -> str:
        url = reverse("admin:documents_einvoice_changelist", query={"batch__id__exact": batch.pk})
        return format_html('<a href="{}">{}</a>', url, vars(batch)["file_count"])

    @admin.action(description=_("Download the files and mark them as exported"), permissions=["export"])
    def download(self, request: HttpRequest, queryset: QuerySet[EInvoiceBatch]) -> FileResponse:
        batches = list(queryset)
        response = zip_response("fatturapa.zip", (file for batch in batches for file in files_of(batch)))
        for batch in batches:
            mark_as_exported(batch=batch, now=timezone.now())
        return response

    @method_decorator(require_POST)
    def prepare_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_export_permission(request):
            raise PermissionDenied
        if bills_without_einvoice().count() > BATCH_SIZE:
            enqueue_on_commit(tasks.prepare_einvoices)
            messages.info(request, _("A worker is preparing the files. Their batches will appear here."))
        else:
            prepared = prepare_batches(now=timezone.now())
            messages.success(request, _("Files prepared: %(count)d.") % {"count": prepared.files})
            for number, reason in prepared.refused[:_REFUSALS_SHOWN]:
                messages.error(request, f"{number}: {reason}")
        return redirect("admin:documents_einvoicebatch_changelist")


@admin.register(EInvoice)
class EInvoiceAdmin(ReadOnly, SearchAsTyped):
    list_display = ["file_name", "bill", "batch", "is_rejected"]
    list_filter = ["is_rejected"]
    list_select_related = ["bill", "batch"]
    fields = ["file_name", "bill", "batch", "is_rejected"]
    search_fields = ["bill__customer", "bill__number__startswith", "file_name__startswith"]
    actions = ["download", "reject"]

    def has_reject_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("documents.change_einvoice")

    def get_queryset(self, request: HttpRequest) -> QuerySet[EInvoice]:
        return super().get_queryset(request).defer("xml")

    @admin.action(description=_("Download a copy of the files"), permissions=["view"])
    def download(self, request: HttpRequest, queryset: QuerySet[EInvoice]) -> FileResponse:
        rows = queryset.values_list("file_name", "xml").iterator(chunk_size=BATCH_SIZE)
        return zip_response("fatturapa.zip", ((name, bytes(xml)) for name, xml in rows))

    @admin.action(description=_("Rejected by the SdI: write again under a new name"), permissions=["reject"])
    def reject(self, request: HttpRequest, queryset: QuerySet[EInvoice]) -> None:
        notice = _("Bills that will be in the next batch, with their customer's current details: %(count)d.")
        messages.success(request, notice % {"count": mark_as_rejected(invoices=queryset)})
