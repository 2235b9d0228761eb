from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.models import Mandate
from billing.payments.admin.base import DownloadAdmin, PaymentsAdmin
from billing.payments.debits.export_debits import export_debits
from billing.payments.debits.mandate_pdf import mandate_pdf
from billing.payments.debits.mandates import resume_mandate, revoke_mandate
from billing.payments.debits.outcomes import fail_debit, release_debits, settle_debits
from billing.payments.models import Debit, DebitFile
from billing.payments.reasons import debit_reason
from foundation.admin_actions import form_action
from foundation.admin_pages import form_page


class ExportForm(forms.Form):
    file_format = forms.ChoiceField(
        label=_("Format"),
        choices=DebitFile.Format.choices,
        initial=lambda: settings.SDD_FORMAT,
        help_text=_(
            "One file for each supplier. Its debits then count as sent, so hand it to the bank today."
        ),
    )


class ReturnForm(forms.Form):
    reason_code = forms.RegexField(r"^[A-Za-z0-9]{4}$", label=_("Reason code"), help_text=_("Such as AM04."))


@admin.register(DebitFile)
class DebitFileAdmin(DownloadAdmin):
    add_label = _("Export the next debits")
    list_display = ["message_id", "download", "supplier", "created_at", "debit_list", "total"]
    more_fields = ["format"]
    list_filter = ["supplier"]
    search_fields = ["message_id__icontains"]
    actions = ["settle", "release"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[DebitFile]:
        return DebitFile.objects.defer("gzipped")

    def file_of(self, row: DebitFile) -> tuple[str, bytes]:
        return row.name, row.content

    @admin.display(description=_("file"))
    def download(self, file: DebitFile) -> str:
        return self.link_to_file(file)

    @admin.display(description=_("debits"))
    def debit_list(self, file: DebitFile) -> str:
        url = reverse("admin:payments_debit_changelist", query={"file": file.pk})
        return format_html('<a href="{}">{}</a>', url, file.count)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = ExportForm(request.POST or None)
        if not form.is_valid():
            return form_page(self, request, self.add_label, form)
        export = export_debits(file_format=form.cleaned_data["file_format"], now=timezone.now())
        for file in export.files:
            self.log_addition(request, file, str(self.add_label))
        messages.info(request, _("Files ready to download: %(count)s.") % {"count": len(export.files)})
        for name, reason in [*export.suppliers_left_out, *export.bills_left_out]:
            messages.warning(request, f"{name}: {reason}")
        return redirect("admin:payments_debitfile_changelist")

    @form_action(_("The bank has paid: mark the waiting debits as collected"))
    def settle(self, request: HttpRequest, file: DebitFile) -> None:
        settle_debits(file.debits.filter(collection_date__lte=timezone.localdate()))

    @form_action(_("The bank never took this file: put its debits in the next"))
    def release(self, request: HttpRequest, file: DebitFile) -> None:
        release_debits(file.debits.all(), today=timezone.localdate())


@admin.register(Debit)
class DebitAdmin(PaymentsAdmin):
    list_display = ["reference", "mandate", "amount", "collection_date", "status", "reason"]
    more_fields = ["bill", "batch", "failed_date", "retry_date"]
    list_filter = ["status"]
    list_select_related = ["mandate"]
    search_fields = ["bill__customer", "reference__startswith"]
    actions = ["record_return"]

    @admin.display(description=_("reason"))
    def reason(self, debit: Debit) -> str:
        return f"{debit.reason_code} {debit_reason(debit.reason_code).words}" if debit.has_failed else ""

    @form_action(_("Record a return"), ReturnForm)
    def record_return(self, request: HttpRequest, debit: Debit, reason_code: str) -> None:
        fail_debit(debit=debit, reason_code=reason_code.upper(), money_moved=True, today=timezone.localdate())


@admin.register(Mandate)
class MandateAdmin(DownloadAdmin):
    list_display = [
        "reference",
        "customer",
        "account",
        "status",
        "signed_at",
        "last_presented_date",
        "download",
    ]
    more_fields = ["holder_name", "creditor_id", "stopped_date"]
    list_filter = ["status"]
    list_select_related = ["customer"]
    search_fields = ["customer", "reference__startswith"]
    actions = ["revoke", "resume"]

    def file_of(self, row: Mandate) -> tuple[str, bytes]:
        return f"{row.reference}.pdf", mandate_pdf(row)

    @admin.display(description="PDF")
    def download(self, mandate: Mandate) -> str:
        return self.link_to_file(mandate)

    @admin.display(description="IBAN")
    def account(self, mandate: Mandate) -> str:
        return mandate.masked_iban

    @form_action(_("Revoke the mandate"))
    def revoke(self, request: HttpRequest, mandate: Mandate) -> None:
        revoke_mandate(mandate=mandate, today=timezone.localdate())

    @form_action(_("Lift the suspension"))
    def resume(self, request: HttpRequest, mandate: Mandate) -> None:
        resume_mandate(mandate=mandate)
