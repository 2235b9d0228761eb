from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.admin_actions import form_action
from foundation.admin_filters import StatusQueue
from subscriptions.admin.actions import ActionsAdmin
from subscriptions.admin.forms import AcceptForm, EarlyStartForm, ReasonForm
from subscriptions.admin.timeline import TimelineInline
from subscriptions.decide_application import accept_application, refuse_application
from subscriptions.early_start import record_early_start_request
from subscriptions.models import Application, Contract, SupplyPoint
from subscriptions.notice_periods import last_day_to_withdraw


class Queue(StatusQueue):
    opens_on = Application.Status.WAITING


@admin.register(Application)
class ApplicationAdmin(ActionsAdmin):
    list_display = ["__str__", "checks", "start_date", "version", "start_event", "signed_at", "status"]
    list_filter = [Queue, "start_event", "version__offer"]
    list_select_related = ["customer", "version__offer"]
    ordering = ["signed_at"]
    sortable_by = ["start_date", "signed_at"]
    search_fields = ["customer", "code__startswith"]
    actions = ["accept", "accept_with_changes", "refuse", "start_early"]
    all_rows_query = "?status=all"
    inlines = [TimelineInline]
    fieldsets = [
        (None, {"fields": ["status", "checks", "on_file", "contract", "decided_by"]}),
        (_("Signature"), {"fields": ["customer", "tax_ids", "version", "signed_at", "consents", "extras"]}),
        (_("Start"), {"fields": ["start_event", "start_date", "early_start"]}),
        (
            _("Supply"),
            {"fields": ["code", "place", "use", "yearly_consumption", "power_kw", "meter", "territory"]},
        ),
        (_("Bills and payment"), {"fields": ["payment_method", "mandate", "e_bill", "hourly_price"]}),
    ]
    readonly_fields = [str(name) for _title, options in fieldsets for name in options["fields"]]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Application]:
        code = OuterRef("code")
        rivals = Application.objects.filter(code=code, status=Application.Status.WAITING).exclude(code="")
        return (
            super()
            .get_queryset(request)
            .annotate(
                is_held=Exists(Contract.objects.filter(point__code=code, status__in=Contract.LIVE)),
                is_known=Exists(SupplyPoint.objects.filter(code=code)),
                has_rival=Exists(rivals.exclude(pk=OuterRef("pk"))),
            )
        )

    def actions_for(self, row: Application) -> list[str]:
        must_wait = not row.early_start and last_day_to_withdraw(row.customer.kind, row.signed_at)
        early = ["start_early"] if must_wait else []
        if row.status == Application.Status.WAITING:
            return ["accept", "accept_with_changes", "refuse", *early]
        return early if row.contract and row.contract.status == Contract.Status.PENDING else []

    @admin.display(description=_("to check"))
    def checks(self, row: Any) -> str:
        if row.status != Application.Status.WAITING:
            return ""
        found = {
            gettext("The point is under contract."): row.is_held,
            gettext("The point is on file: compare the address."): row.is_known and not row.is_held,
            gettext("Another application names this point."): row.has_rival,
            gettext("The point has no code yet."): not row.code,
            gettext("The decorrenza has gone by."): row.start_date < timezone.localdate(),
        }
        return " ".join(text for text, applies in found.items() if applies) or gettext("Nothing stands out.")

    @admin.display(description=_("contracts on this point"))
    def on_file(self, row: Application) -> str:
        contracts = Contract.objects.filter(point__code=row.code).select_related(
            "customer", "supplier", "point"
        )
        return format_html_join(
            "",
            '<div><a href="{}">{}</a> · {} · {} · {}</div>',
            (
                (
                    reverse("admin:subscriptions_contract_change", args=[each.pk]),
                    each.customer,
                    each.supplier,
                    each.point.address,
                    each.get_status_display(),
                )
                for each in contracts.order_by("-start_date")
            ),
        )

    @admin.display(description="Codice fiscale, partita IVA")
    def tax_ids(self, row: Application) -> str:
        return f"{row.customer.tax_code} {row.customer.vat_number}"

    @admin.display(description=_("Supply address"))
    def place(self, row: Application) -> str:
        return row.address

    @form_action(_("Accept"))
    def accept(self, request: Any, row: Application) -> None:
        accept_application(application=row, decided_by=request.user, now=timezone.now())

    @form_action(_("Accept with a date, a code or a takeover"), AcceptForm, single=True)
    def accept_with_changes(self, request: Any, row: Application, **answers: Any) -> None:
        accept_application(application=row, decided_by=request.user, now=timezone.now(), **answers)

    @form_action(_("Refuse"), ReasonForm)
    def refuse(self, request: Any, row: Application, reason: str) -> None:
        refuse_application(application=row, reason=reason, decided_by=request.user, now=timezone.now())

    @form_action(_("Record a request to start during the ripensamento"), EarlyStartForm, single=True)
    def start_early(self, request: HttpRequest, row: Application, evidence: str) -> None:
        record_early_start_request(application=row)
