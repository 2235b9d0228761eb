from typing import Any, cast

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
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from accounts.models import Mandate
from billing.payments import tasks
from billing.payments.admin.base import DownloadAdmin, PaymentsAdmin
from billing.payments.debits import by_hand, staff_export
from billing.payments.debits.mandate_pdf import mandate_pdf
from billing.payments.debits.mandates import resume_mandate, revoke_mandate
from billing.payments.debits.outcomes import unanswered
from billing.payments.models import Debit, DebitFile
from billing.payments.reasons import FILE_REFUSED, debit_reason
from foundation.admin_actions import form_action
from foundation.admin_pages import form_page
from foundation.queueing import enqueue_on_commit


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
        user_id, file_format, now = (
            cast(int, request.user.pk),
            form.cleaned_data["file_format"],
            timezone.now(),
        )
        if staff_export.needs_the_worker():
            today = timezone.localdate(now).isoformat()
            enqueue_on_commit(tasks.export_debits, user_id, file_format, get_language(), today)
            messages.info(
                request,
                _("A worker is writing the files. Reload this page until it says that they are ready."),
            )
        else:
            staff_export.export_for(user_id=user_id, file_format=file_format, now=now)
        return redirect("admin:payments_debitfile_changelist")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        for level, text in staff_export.take_report(cast(int, request.user.pk)):
            messages.add_message(request, level, text)
        return super().changelist_view(request, extra_context)

    def actions_for(self, row: DebitFile) -> list[str]:
        return ["settle", "release"] if row.debits.filter(status=Debit.Status.SENT).exists() else []

    @form_action(_("The bank has paid: mark the waiting debits as collected"))
    def settle(self, request: HttpRequest, file: DebitFile) -> None:
        by_hand.record_collected(file=file, today=timezone.localdate())

    @form_action(_("The bank never took this file: put its debits in the next"))
    def release(self, request: HttpRequest, file: DebitFile) -> None:
        by_hand.record_never_taken(file=file, today=timezone.localdate())


class DebitStatus(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [*Debit.Status.choices, ("unanswered", _("No word from the bank"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Debit]) -> QuerySet[Debit]:
        if self.value() == "unanswered":
            return queryset.filter(unanswered(timezone.localdate()))
        return queryset.filter(status=self.value()) if self.value() else queryset


@admin.register(Debit)
class DebitAdmin(PaymentsAdmin):
    list_display = ["reference", "customer", "amount", "collection_date", "status", "reason_code"]
    more_fields = ["reason", "bill", "mandate", "file_link", "batch", "failed_date", "retry_date"]
    list_filter = [DebitStatus]
    list_select_related = ["bill__customer"]
    search_fields = ["bill__customer", "reference__startswith"]
    actions = ["record_return"]

    @admin.display(description=_("customer"))
    def customer(self, debit: Debit) -> str:
        return debit.bill.customer.name

    @admin.display(description=_("reason"))
    def reason(self, debit: Debit) -> str:
        return str(debit_reason(debit.reason_code).words) if debit.has_failed else ""

    @admin.display(description=_("file"))
    def file_link(self, debit: Debit) -> str:
        """Following the key would load the whole file."""
        file = DebitFile.objects.defer("gzipped").get(pk=debit.file_id)
        return format_html(
            '<a href="{}">{}</a>', reverse("admin:payments_debitfile_change", args=[file.pk]), file
        )

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        may_see_files = request.user.has_perm("payments.view_debitfile")
        return [name for name in super().get_fields(request, obj) if name != "file_link" or may_see_files]

    def actions_for(self, row: Debit) -> list[str]:
        return [] if row.has_failed and row.reason_code != FILE_REFUSED else ["record_return"]

    @form_action(_("Record a return"), ReturnForm)
    def record_return(self, request: HttpRequest, debit: Debit, reason_code: str) -> None:
        by_hand.record_return(debit=debit, reason_code=reason_code, today=timezone.localdate())


@admin.register(Mandate)
class MandateAdmin(DownloadAdmin):
    list_display = ["reference", "download", "customer", "account", "status"]
    more_fields = ["holder_name", "creditor_id", "signed_at", "last_presented_date", "stopped_date"]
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

    def actions_for(self, row: Mandate) -> list[str]:
        if row.status == Mandate.Status.SUSPENDED:
            return ["revoke", "resume"]
        return ["revoke"] if row.status == Mandate.Status.ACTIVE else []

    @form_action(_("Revoke the mandate"))
    def revoke(self, request: HttpRequest, mandate: Mandate) -> None:
        revoke_mandate(mandate=mandate, today=timezone.localdate())

    @form_action(_("Lift the suspension"))
    def resume(self, request: HttpRequest, mandate: Mandate) -> None:
        resume_mandate(mandate=mandate)
