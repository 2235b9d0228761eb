import gzip
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from billing.models import Bill
from billing.payments.admin.base import DownloadAdmin, PaymentsAdmin
from billing.payments.bank.import_bank_file import UnableToImport, import_bank_file
from billing.payments.bank.transfers import dismiss_movement, match_movement
from billing.payments.models import BankFile, BankMovement
from foundation.admin_actions import form_action
from foundation.admin_pages import form_page


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("pain.002, CBI status, camt.053 or camt.054, or a ZIP of them.")
    )


class MatchForm(forms.Form):
    bill = forms.ModelChoiceField(
        Bill.objects.filter(cancels=None),
        to_field_name="number",
        widget=forms.TextInput,
        label=_("Bill number"),
        error_messages={"invalid_choice": _("No bill has this number.")},
    )


@admin.register(BankFile)
class BankFileAdmin(DownloadAdmin):
    add_label = _("Import a file from the bank")
    list_display = ["name", "imported_at", "download"]
    search_fields = ["name__icontains"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[BankFile]:
        return BankFile.objects.defer("gzipped")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def file_of(self, row: BankFile) -> tuple[str, bytes]:
        return row.name, gzip.decompress(row.gzipped)

    @admin.display(description=_("file"))
    def download(self, file: BankFile) -> str:
        return self.link_to_file(file)

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        if form.is_valid():
            upload = form.cleaned_data["file"]
            try:
                imported = import_bank_file(content=upload.read(), name=upload.name, now=timezone.now())
            except UnableToImport as refusal:
                form.add_error("file", str(refusal))
            else:
                messages.info(request, str(imported))
                return redirect("admin:payments_bankfile_changelist")
        return form_page(self, request, self.add_label, form)


@admin.register(BankMovement)
class BankMovementAdmin(PaymentsAdmin):
    list_display = ["booking_date", "amount", "currency", "payer", "text", "status", "problem", "bill"]
    more_fields = ["file", "resolved_by"]
    list_filter = ["status", "problem"]
    list_select_related = ["bill"]
    ordering = ["-status", "-pk"]  # what is open comes first
    search_fields = ["bill__number__exact", "payer__icontains", "text__icontains"]
    actions = ["match", "dismiss"]

    @form_action(_("Pay a bill with it"), MatchForm, single=True)
    def match(self, request: HttpRequest, movement: BankMovement, bill: Bill) -> None:
        match_movement(movement=movement, bill=bill, by=cast(User, request.user))

    @form_action(_("Dismiss"))
    def dismiss(self, request: HttpRequest, movement: BankMovement) -> None:
        dismiss_movement(movement=movement, by=cast(User, request.user))
