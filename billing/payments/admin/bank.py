import gzip
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import spelt_as
from accounts.models import User
from billing.models import Bill
from billing.payments.admin.base import DownloadAdmin, PaymentsAdmin
from billing.payments.bank.importer import IMPORTER
from billing.payments.bank.transfers import dismiss_movement, match_movement
from billing.payments.models import BankFile, BankMovement
from foundation.admin_actions import form_action


class MatchForm(forms.Form):
    bill = forms.CharField(label=_("Bill number"), max_length=40)

    def clean_bill(self) -> Bill:
        if bill := Bill.objects.filter(spelt_as("number", self.cleaned_data["bill"]), cancels=None).first():
            return bill
        raise forms.ValidationError(_("No bill has this number."))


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
        return redirect(reverse("admin:imports_import_add", query={"kind": IMPORTER.name}))


@admin.register(BankMovement)
class BankMovementAdmin(PaymentsAdmin):
    list_display = ["booking_date", "amount", "currency", "payer", "text", "status", "problem", "bill"]
    more_fields = ["file", "resolved_by"]
    list_filter = ["status", "problem"]
    list_select_related = ["bill"]
    ordering = ["-status", "-pk"]  # what is open comes first
    search_fields = ["bill__number__exact", "payer__icontains", "text__icontains"]
    actions = ["match", "dismiss"]

    def actions_for(self, row: BankMovement) -> list[str]:
        if row.status != BankMovement.Status.OPEN:
            return []
        return ["match", "dismiss"] if row.can_pay_a_bill else ["dismiss"]

    def describe(self, row: BankMovement) -> str:
        return row.summary

    @form_action(_("Pay a bill with it"), MatchForm, single=True)
    def match(self, request: HttpRequest, movement: BankMovement, bill: Bill) -> None:
        match_movement(movement=movement, bill=bill, by=cast(User, request.user))

    @form_action(_("Dismiss"))
    def dismiss(self, request: HttpRequest, movement: BankMovement) -> None:
        dismiss_movement(movement=movement, by=cast(User, request.user))
