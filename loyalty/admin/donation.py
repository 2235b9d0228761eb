from collections.abc import Callable
from datetime import date
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from foundation.admin import ReadOnly
from foundation.admin_actions import WithActions, form_action
from foundation.admin_links import NoDeadLinks
from foundation.api.endpoint import download
from foundation.near_dates import NearDateField
from foundation.spreadsheets import write_xlsx
from intake import codes
from loyalty.donations.queries import suppliers_without_fallback
from loyalty.donations.record_payout import record_payout
from loyalty.models import Association, Contribution, Statement

_FIGURES = ["carried_in", "accrued", "payable", "carried_out"]


class AssociationForm(forms.ModelForm):
    def clean_tax_code(self) -> str:
        return self._code("tax_code", codes.clean_partita_iva)  # a body's codice fiscale has the same form

    def clean_iban(self) -> str:
        return self._code("iban", codes.clean_iban)

    def _code(self, field: str, clean: Callable[[str], str]) -> str:
        try:
            return self.cleaned_data[field] and clean(self.cleaned_data[field])
        except codes.InvalidCode as error:
            raise forms.ValidationError(error.describe(gettext)) from None


class PayoutForm(forms.Form):
    paid_date = NearDateField(label=_("Paid out on"), initial=timezone.localdate)
    reference = forms.CharField(label=_("Transfer reference"), max_length=140)


class PayoutFilter(admin.SimpleListFilter):
    title = _("payout")
    parameter_name = "payout"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("due", gettext("Still to pay out")), ("late", gettext("Past 30 June"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Statement]) -> QuerySet[Statement]:
        unpaid = queryset.filter(payable__gt=0, paid_date=None)
        if self.value() == "late":
            today = timezone.localdate()
            is_past = today > Statement(year=today.year - 1).due_date
            return unpaid.filter(year__lt=today.year if is_past else today.year - 1)
        return unpaid if self.value() == "due" else queryset


@admin.register(Association)
class AssociationAdmin(admin.ModelAdmin):
    form = AssociationForm
    list_display = ["name", "supplier", "is_listed", "is_fallback", "is_example"]
    list_filter = ["supplier", "is_listed"]
    search_fields = ["name", "=tax_code"]
    exclude = ["name_en"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["supplier"] if obj else []


@admin.register(Statement)
class StatementAdmin(ReadOnly, WithActions, SearchAsTyped):
    list_display = ["year", "association", *_FIGURES, "beneficiary", "pay_by", "paid_date", "is_example"]
    list_filter = [PayoutFilter, "year", "association__supplier"]
    list_select_related = ["association", "beneficiary"]
    ordering = ["-year", "association__name"]
    search_fields = ["association__name__icontains"]
    actions = ["record", "download"]

    @admin.display(description=_("pay out by"))
    def pay_by(self, statement: Statement) -> date | None:
        return statement.due_date if statement.payable else None

    @admin.display(description=_("example"), boolean=True)
    def is_example(self, statement: Statement) -> bool:
        return statement.association.is_example

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.method == "GET" and self.has_view_permission(request):
            for supplier in suppliers_without_fallback():
                warning = gettext("%(supplier)s has no fall-back charity, so a year may not close.")
                self.message_user(request, warning % {"supplier": supplier}, messages.WARNING)
        return super().changelist_view(request, extra_context)

    def actions_for(self, row: Statement) -> list[str]:
        return ["record", "download"] if row.payable and not row.paid_date else ["download"]

    @form_action(_("Record the payout"), PayoutForm)
    def record(self, request: HttpRequest, row: Statement, **answers: Any) -> None:
        record_payout(statement=row, **answers, by=cast(User, request.user), today=timezone.localdate())

    @admin.action(description=_("Download the statements"), permissions=["view"])
    def download(self, request: HttpRequest, statements: QuerySet[Statement]) -> HttpResponse:
        names = ["year", "association", *_FIGURES, "beneficiary", "paid_date", "reference"]
        header = [str(getattr(self.opts.get_field(name), "verbose_name", name)) for name in names]
        rows = (
            [
                *(
                    str(cell) if isinstance(cell := getattr(each, name), Association) else cell
                    for name in names
                ),
                self.pay_by(each),
                each.beneficiary.iban if each.beneficiary else "",
                gettext("example") if each.association.is_example else "",
            ]
            for each in statements
        )
        content = write_xlsx([*header, gettext("pay out by"), "IBAN", gettext("note")], rows)
        return download(content, "donations.xlsx")


@admin.register(Contribution)
class ContributionAdmin(ReadOnly, NoDeadLinks, SearchAsTyped):
    list_display = ["statement", "contract", "turnover", "amount"]
    list_filter = ["statement__year", "statement__association"]
    list_select_related = ["statement__association", "contract__point", "contract__customer"]
    search_fields = ["contract__customer", "contract__point__code__exact"]
