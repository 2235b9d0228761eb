from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import CUSTOMER_NAME
from foundation.admin_actions import form_action
from foundation.formatting import period, short_date
from foundation.prepared import attach, prepared
from offers.admin.filters import BySupplier
from offers.models import Offer, OfferVersion
from pricing.periods import DAY
from subscriptions import activate, end_supply, queries, tasks
from subscriptions.admin import forms
from subscriptions.admin.actions import ActionsAdmin
from subscriptions.admin.timeline import PartOfParent, TimelineInline
from subscriptions.change_offer import change_offer
from subscriptions.correct_details import correct_contract
from subscriptions.give_notice import plan_notice
from subscriptions.models import Contract, ContractTerms, FeeEvent, TermsChange

_WHILE_PENDING = ["start", "postpone", "cancel"]
_WHILE_ACTIVE = ["give_notice", "move_offer", "switch_out", "recesso", "supplier_recesso", "call_off_end"]


class VersionedInline(PartOfParent, admin.TabularInline):
    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("version__offer")


class TermsInline(VersionedInline):
    model = ContractTerms
    fields = ["version", "start_date", "end_date", "counted_from_date", "with_discounts"]


class ChangeInline(VersionedInline):
    model = TermsChange
    fields = ["kind", "version", "status", "decided_at", "deadline_date", "effective_date"]
    show_change_link = True


class FeeInline(PartOfParent, admin.TabularInline):
    model = FeeEvent


@prepared
def _offer_names() -> QuerySet[Offer, tuple[str, str]]:
    return Offer.objects.order_by("name").values_list("slug", "name")


class PresentOffer(admin.SimpleListFilter):
    title = _("offer")
    parameter_name = "offer"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return _offer_names()

    def queryset(self, request: HttpRequest, queryset: QuerySet[Contract]) -> QuerySet[Contract]:
        if not self.value():
            return queryset
        return queryset.filter(terms__end_date=None, terms__version__offer__slug=self.value())


@admin.register(Contract)
class ContractAdmin(ActionsAdmin):
    form = forms.ContractForm
    list_display = ["point", "customer", "present_terms", "supplied"]
    list_display_links = ["point"]
    list_filter = ["status", "awaits_distributor", PresentOffer, ("supplier", BySupplier), "payment_method"]
    ordering = ["-pk"]
    search_fields = ["customer", "point__code__startswith"]
    actions = [*_WHILE_PENDING, *_WHILE_ACTIVE]
    inlines = [TimelineInline, TermsInline, ChangeInline, FeeInline]
    readonly_fields = [
        *("customer", "point", "offer", "status", "signed_at", "start_date", "awaits_distributor"),
        *("terms_until", "last_date", "end_reason", "replaces", "payment_method", "mandate", "e_bill"),
    ]
    fieldsets = [
        (None, {"fields": tuple(readonly_fields)}),
        (
            _("Corrections"),
            {
                "classes": ["collapse"],
                "description": _(
                    "These price the months still to bill. To correct an issued bill, cancel it too."
                ),
                "fields": [
                    *("use", "power_kw", "available_kw", "hourly_price"),
                    *("excise_class", "vat_class", "yearly_consumption"),
                ],
            },
        ),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Contract]:
        return queries.with_terms(super().get_queryset(request))

    def for_list(self, rows: QuerySet[Contract]) -> QuerySet[Contract]:
        bare = rows.select_related(None).prefetch_related(None).select_related("customer", "point")
        return bare.only("status", "start_date", "end_date", "point__code", *CUSTOMER_NAME)

    def add_to_rows(self, rows: list[Contract]) -> None:
        attach(rows, "terms", queries.terms_in_brief([each.pk for each in rows]))

    def save_model(self, request: HttpRequest, obj: Contract, form: Any, change: bool) -> None:
        correct_contract(contract=obj, values={name: form.cleaned_data[name] for name in form.changed_data})

    def actions_for(self, row: Contract) -> list[str]:
        if row.status == Contract.Status.ACTIVE:
            needless = ("recesso", "supplier_recesso") if row.end_date else ("call_off_end",)
            return [name for name in _WHILE_ACTIVE if name not in needless]
        if (row.status, row.end_reason) == (Contract.Status.ENDED, end_supply.Reason.SWITCH_OUT):
            return ["switch_out", "call_off_end"]  # to correct a slip in the day
        return _WHILE_PENDING if row.status == Contract.Status.PENDING else []

    def run(self, request: HttpRequest, rows: QuerySet[Any], *arguments: Any) -> HttpResponse | None:
        _title, method, answers = arguments
        if method.__name__ != "give_notice" or rows.count() <= tasks.CHUNK_SIZE:
            return super().run(request, rows, *arguments)
        for ids in tasks.chunks(list(rows.values_list("pk", flat=True))):
            tasks.plan_notices.delay(ids, answers["version"].pk, answers["kind"], answers["not_before_date"])
        self.message_user(request, gettext("The worker is planning the notices: see the changes of terms."))
        return None

    @admin.display(description=_("offer"))
    def offer(self, row: Contract) -> str:
        return str(queries.version_on(row, timezone.localdate()))

    @admin.display(description=_("These terms run until"))
    def terms_until(self, row: Contract) -> str:
        end_date = row.status in Contract.LIVE and queries.end_of_current_terms(row, timezone.localdate())
        return short_date(end_date - DAY) if end_date else "-"

    @admin.display(description=_("offer"))
    def present_terms(self, row: Contract) -> str:
        today = timezone.localdate()
        terms = queries.terms_on(row, today)
        if row.status in Contract.LIVE and (end_date := terms.end_after(today)):
            return gettext("%(offer)s, until %(date)s") % {
                "offer": terms.version,
                "date": short_date(end_date - DAY),
            }
        return str(terms.version)

    @admin.display(description=_("status"))
    def supplied(self, row: Contract) -> str:
        days = period(row.start_date, row.end_date) if row.end_date else f"{short_date(row.start_date)} –"
        return f"{Contract.Status(row.status).label} · {days}"

    @admin.display(description=_("Last day of supply"))
    def last_date(self, row: Contract) -> str:
        return short_date(row.end_date - DAY) if row.end_date else "-"

    @form_action(_("Activate"), forms.ActivateForm)
    def start(self, request: HttpRequest, row: Contract, start_date: date | None) -> None:
        activate.activate(contract=row, start_date=start_date, now=timezone.now())

    @form_action(_("Postpone the decorrenza"), forms.PostponeForm)
    def postpone(self, request: HttpRequest, row: Contract, **answers: Any) -> None:
        activate.postpone(contract=row, now=timezone.now(), **answers)

    @form_action(_("Cancel before the start"), forms.ReasonForm)
    def cancel(self, request: HttpRequest, row: Contract, reason: str) -> None:
        end_supply.cancel(contract=row, reason=reason, now=timezone.now())

    @form_action(_("Give notice of new terms"), forms.NoticeForm)
    def give_notice(self, request: HttpRequest, row: Contract, **answers: Any) -> None:
        plan_notice(contract=row, now=timezone.now(), **answers)

    @form_action(_("Change offer for the customer"), forms.OfferForm, single=True)
    def move_offer(self, request: HttpRequest, row: Contract, version: OfferVersion, agreed: bool) -> None:
        change_offer(contract=row, version=version, allowed_by_staff=True, now=timezone.now())

    @form_action(_("Record a switch-out"), forms.LastDayForm)
    def switch_out(self, request: HttpRequest, row: Contract, last_date: date) -> None:
        end_supply.switch_out(contract=row, end_date=last_date + DAY, now=timezone.now())

    @form_action(_("Record the customer's recesso"), forms.LastDayForm, single=True)
    def recesso(self, request: HttpRequest, row: Contract, last_date: date) -> None:
        end_supply.give_recesso(contract=row, end_date=last_date + DAY, now=timezone.now())

    @form_action(_("Give the supplier's recesso"), forms.ReasonForm)
    def supplier_recesso(self, request: HttpRequest, row: Contract, reason: str) -> None:
        end_supply.give_supplier_recesso(contract=row, reason=reason, now=timezone.now())

    @form_action(_("Call off the end of the supply"))
    def call_off_end(self, request: HttpRequest, row: Contract) -> None:
        end_supply.call_off_end(contract=row, now=timezone.now())
