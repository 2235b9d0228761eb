"""Unpaid bills with the ageing report, credit, and the ledger."""

import io
import uuid
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery, Sum
from django.http import FileResponse, HttpRequest
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from billing.models import LedgerEntry
from billing.payments.admin.base import PaymentsAdmin
from billing.payments.arrears.ageing import AGES, ageing, of_age
from billing.payments.correct_balance import refund_credit, write_off
from billing.payments.forms import EuroField
from billing.payments.models import ContractInCredit, Receivable
from billing.payments.record_payment import UnableToRecordPayment, record_payment
from foundation.admin import ReadOnly
from foundation.admin_actions import form_action
from foundation.admin_pages import admin_page
from foundation.formatting import euro, short_date
from foundation.near_dates import NearDateField
from foundation.spreadsheets import write_xlsx


class AmountForm(forms.Form):
    amount = EuroField(label=_("Amount (€)"))
    # A form sent twice carries the same key, and is one entry.
    key = forms.UUIDField(initial=uuid.uuid4, widget=forms.HiddenInput)


class PaymentForm(AmountForm):
    paid_date = NearDateField(
        label=_("Paid on"),
        initial=timezone.localdate,
        help_text=_("Only for money that no imported statement will show, or it would count twice."),
    )

    def clean_paid_date(self) -> date:
        day: date = self.cleaned_data["paid_date"]
        if day > timezone.localdate():
            raise forms.ValidationError(_("This day has not come yet."))
        return day


class WriteOffForm(AmountForm):
    reason = forms.CharField(
        label=_("Reason"), max_length=200, help_text=_("The customer's statement shows it.")
    )


def _require_new(is_new: bool) -> None:
    """Going back and sending another amount reuses the key, and must not look as if it was booked."""
    if not is_new:
        raise UnableToRecordPayment(_("This form was sent before, so nothing more was recorded."))


class AgeFilter(admin.SimpleListFilter):
    title = _("how late")
    parameter_name = "age"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(age, label) for age, (label, *_days) in AGES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        age = self.value() or ""
        return queryset.filter(of_age(age, timezone.localdate())) if age in AGES else queryset


@admin.register(Receivable)
class ReceivableAdmin(PaymentsAdmin):
    list_display = ["bill", "customer", "due_date", "owed", "method"]
    list_filter = [AgeFilter, "bill__supplier"]
    list_select_related = ["bill__customer", "bill__contract"]
    ordering = ["bill_id"]
    sortable_by = ["due_date", "owed"]
    search_fields = ["bill__customer", "bill__number__startswith"]
    actions = ["pay", "give_up"]

    @admin.display(description=_("customer"))
    def customer(self, row: Receivable) -> str:
        return row.bill.customer.name

    @admin.display(description=_("due date"), ordering="bill__due_date")
    def due_date(self, row: Receivable) -> str:
        return short_date(row.bill.due_date)

    @admin.display(description=_("payment method"))
    def method(self, row: Receivable) -> str:
        return row.bill.contract.get_payment_method_display()

    def describe(self, row: Receivable) -> str:
        return f"{row} · {self.customer(row)} · {_('still owed')}: {euro(row.owed)}"

    @form_action(_("Record a payment"), PaymentForm, single=True)
    def pay(
        self, request: HttpRequest, row: Receivable, amount: Decimal, key: uuid.UUID, paid_date: date
    ) -> None:
        _require_new(record_payment(bill=row.bill, amount=amount, paid_date=paid_date, key=f"staff:{key}"))

    @form_action(_("Write off"), WriteOffForm, single=True)
    def give_up(
        self, request: HttpRequest, row: Receivable, amount: Decimal, key: uuid.UUID, reason: str
    ) -> None:
        _require_new(
            write_off(bill=row.bill, amount=amount, reason=reason, today=timezone.localdate(), key=str(key))
        )

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.ageing_view)
        return [path("ageing/", view, name="payments_ageing"), *super().get_urls()]

    def ageing_view(self, request: HttpRequest) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        today, title = timezone.localdate(), str(_("Ageing report"))
        rows, ages = ageing(today), [(age, str(label)) for age, (label, *_days) in AGES.items()]
        if "xlsx" not in request.GET:
            return admin_page(self, request, "payments/ageing", title, ages=ages, rows=rows)
        header = [str(_("Supplier")), *(label for _age, label in ages), str(_("Total"))]
        sheet = write_xlsx(header, [[row.supplier, *row.amounts] for row in rows], title=title)
        return FileResponse(io.BytesIO(sheet), as_attachment=True, filename=f"ageing-{today}.xlsx")


@admin.register(ContractInCredit)
class ContractInCreditAdmin(PaymentsAdmin):
    list_display = ["point", "customer", "status", "credit"]
    list_filter = ["status"]
    list_select_related = ["point", "customer"]
    search_fields = ["customer", "point__code__exact"]
    sortable_by = ["credit"]
    actions = ["refund"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[ContractInCredit]:
        sums = LedgerEntry.objects.filter(bill=None).values("contract").annotate(sum=Sum("amount"))
        return ContractInCredit.objects.filter(pk__in=sums.filter(sum__lt=0).values("contract")).annotate(
            unused=-Subquery(sums.filter(contract=OuterRef("pk")).values("sum"))
        )

    @admin.display(description=_("unused credit"), ordering="unused")
    def credit(self, contract: Any) -> str:
        return euro(contract.unused)

    def describe(self, row: ContractInCredit) -> str:
        return f"{row} · {_('unused credit')}: {self.credit(row)}"

    @form_action(_("Record a refund made by bank transfer"), AmountForm, single=True)
    def refund(
        self, request: HttpRequest, contract: ContractInCredit, amount: Decimal, key: uuid.UUID
    ) -> None:
        _require_new(
            refund_credit(contract=contract, amount=amount, today=timezone.localdate(), key=str(key))
        )


@admin.register(LedgerEntry)
class LedgerEntryAdmin(ReadOnly, SearchAsTyped):
    list_display = ["entry_date", "contract", "bill", "kind", "amount", "note"]
    list_filter = ["kind"]
    list_select_related = ["contract__point", "contract__customer", "bill"]
    search_fields = ["contract__customer", "contract__point__code__exact", "bill__number__exact"]
