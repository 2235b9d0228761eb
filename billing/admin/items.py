import uuid
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.widgets import ForeignKeyRawIdWidget
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from billing.add_adjustment import add_adjustment, withdraw_adjustment
from billing.models import Adjustment, BonusEntitlement, CanoneCharge, Instalment
from billing.rata_fissa.raise_instalment import REASONS, UnableToRaiseInstalment, raise_instalment
from billing.set_entitlement import Entitlement, remove_entitlement, save_entitlement
from foundation.admin_dates import NearDatesAdmin
from foundation.admin_pages import form_page
from subscriptions.models import Contract


class ByContractAdmin(SearchAsTyped):
    raw_id_fields = ["contract"]
    list_select_related = ["contract__point", "contract__customer"]
    search_fields = ["contract__customer", "contract__point__code__exact"]


class AdjustmentForm(forms.ModelForm):
    # Made when the form is shown, so that a double submit is one adjustment.
    token = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4)

    class Meta:
        model = Adjustment
        fields = ["contract", "amount", "bears_vat", "reason"]

    def clean_contract(self) -> Contract:
        contract: Contract = self.cleaned_data["contract"]
        if contract.status == Contract.Status.CANCELLED:
            raise forms.ValidationError(_("This contract never started, so no bill would carry the amount."))
        return contract


@admin.register(Adjustment)
class AdjustmentAdmin(ByContractAdmin):
    form = AdjustmentForm
    list_display = ["reason", "contract", "amount", "created_at", "created_by", "bill"]
    list_select_related = [*ByContractAdmin.list_select_related, "created_by", "bill"]
    list_filter = [("bill", admin.EmptyFieldListFilter)]
    actions = None

    def get_fields(self, request: HttpRequest, obj: Adjustment | None = None) -> Any:
        return [*AdjustmentForm.Meta.fields, *(["created_by", "bill"] if obj else ["token"])]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Adjustment | None = None) -> bool:
        # Those that other features made, such as a reward, are withdrawn where they were made.
        is_open = obj is None or (obj.bill_id is None and obj.created_by_id is not None)
        return is_open and super().has_delete_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: Adjustment, form: Any, change: bool) -> None:
        obj.pk = add_adjustment(
            contract=obj.contract,
            amount=obj.amount,
            reason=obj.reason,
            bears_vat=obj.bears_vat,
            key=f"manual:{form.cleaned_data['token']}",
            by=cast(User, request.user),
        ).pk

    def delete_model(self, request: HttpRequest, obj: Adjustment) -> None:
        withdraw_adjustment(adjustment=obj)


class EntitlementAdmin(NearDatesAdmin, ByContractAdmin):
    def save_model(self, request: HttpRequest, obj: Entitlement, form: Any, change: bool) -> None:
        save_entitlement(entitlement=obj)

    def delete_model(self, request: HttpRequest, obj: Entitlement) -> None:
        remove_entitlement(entitlement=obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        for entitlement in queryset:
            remove_entitlement(entitlement=entitlement)


@admin.register(BonusEntitlement)
class BonusAdmin(EntitlementAdmin):
    list_display = fields = ("contract", "first_date", "last_date", "household_size", "daily_amount")


@admin.register(CanoneCharge)
class CanoneAdmin(EntitlementAdmin):
    list_display = fields = ("contract", "first_date", "last_date", "instalment")


class RaiseForm(forms.Form):
    contract = forms.ModelChoiceField(
        Contract.objects.all(),
        label=_("Contract"),
        widget=ForeignKeyRawIdWidget(Instalment._meta.get_field("contract").remote_field, admin.site),
    )
    reason = forms.ChoiceField(label=_("Reason"), choices=[(each.value, each.label) for each in REASONS])
    consumo_storico = forms.DecimalField(
        label="Consumo Storico (kWh)", min_value=1, max_digits=7, decimal_places=0
    )


@admin.register(Instalment)
class InstalmentAdmin(ByContractAdmin):
    list_display = ["contract", "first_month", "reason", "consumo_storico", "amount_with_vat", "decided_date"]
    list_filter = ["reason"]
    ordering = ["-pk"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = RaiseForm(request.POST or None, initial=request.GET.dict())
        if form.is_valid():
            try:
                raised = raise_instalment(**form.cleaned_data, today=timezone.localdate())
            except UnableToRaiseInstalment as error:
                form.add_error(None, str(error))
            else:
                self.log_addition(request, raised, [{"added": {}}])
                messages.success(request, _("The instalment is raised, and the customer is told."))
                return redirect("admin:billing_instalment_changelist")
        return form_page(
            self, request, _("Raise a Rata Fissa early"), form, action=_("Raise"), media=self.media
        )
