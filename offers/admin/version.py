from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from foundation.admin_dates import NearDatesAdmin
from offers.admin.rule_forms import RULE_FORMS
from offers.admin.version_form import VersionForm
from offers.admin.version_pages import version_urls
from offers.copy_version import next_number
from offers.describe_rule import describe_rule
from offers.describe_terms import describe_terms
from offers.edit_rules import rule_key
from offers.models import OfferVersion

_WINDOW = ["first_sign_up_date", "last_sign_up_date"]
_AUDIENCE = ["for_households", "for_businesses", "min_power_kw", "max_yearly_consumption", "new_points_only"]
_DURATION = ["duration_months", "runs_to_month_end", "renewal_months", "renewal_notice_months"]
_BILLING = ["billing_frequency", "payment_days", "payment_methods", "allows_paper_bill", "has_rata_fissa"]
_EXTRAS = ["has_guarantees_of_origin", "has_greeners", "allows_referral", "donation_per_mille"]


@admin.register(OfferVersion)
class OfferVersionAdmin(NearDatesAdmin):
    form = VersionForm
    change_form_template = "admin/offers/version.html"
    list_display = ["__str__", "code", *_WINDOW, "published_at"]
    list_filter = ["offer", ("published_at", admin.EmptyFieldListFilter), "is_demo"]
    search_fields = ["offer__name", "code"]
    ordering = ["offer__name", "-number"]
    fieldsets = [
        (None, {"fields": ["offer", "code", "business_code"]}),
        (
            _("Window and decorrenza"),
            {"fields": [*_WINDOW, "quote_days", "start_dates", "existing_customers_start_next_month"]},
        ),
        (_("Who can sign up"), {"fields": [*_AUDIENCE, "declarations"]}),
        (_("Duration and renewal"), {"fields": [*_DURATION, "allows_unilateral_change"]}),
        (_("Bills and payment"), {"fields": [*_BILLING]}),
        (_("Also included"), {"fields": [*_EXTRAS, "fuel_mix_year", "fuel_mix"]}),
    ]

    class Media:
        css = {"all": ["css/offers-admin.css"]}

    def get_urls(self) -> list[Any]:
        return [*version_urls(self), *super().get_urls()]

    def get_queryset(self, request: HttpRequest) -> QuerySet[OfferVersion]:
        return super().get_queryset(request).select_related("offer__supplier")

    def has_change_permission(self, request: HttpRequest, obj: OfferVersion | None = None) -> bool:
        return not (obj and obj.published_at) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: OfferVersion | None = None) -> bool:
        return not (obj and obj.published_at) and super().has_delete_permission(request, obj)

    def get_fieldsets(self, request: HttpRequest, obj: OfferVersion | None = None) -> Any:
        """Where nothing can be edited, the page shows the terms in plain words instead."""
        if obj and not self.has_change_permission(request, obj):
            return [(None, {"fields": ["offer", "code", "business_code", *_WINDOW, "published_at"]})]
        return self.fieldsets

    def get_readonly_fields(self, request: HttpRequest, obj: OfferVersion | None = None) -> list[str]:
        return ["offer", "published_at"] if obj else []

    def save_model(self, request: HttpRequest, obj: OfferVersion, form: Any, change: bool) -> None:
        if change:
            # Rules and publication have pages of their own, which this form must not undo.
            obj.save(update_fields=[field.name for field in obj._meta.fields if field.name in form.fields])
        else:
            obj.number = next_number(obj.offer)
            obj.save()

    def response_post_save_add(self, request: HttpRequest, obj: OfferVersion) -> Any:
        return redirect("admin:offers_offerversion_change", obj.pk)

    response_post_save_change = response_post_save_add

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if version := context["original"]:
            terms = version.terms
            context |= {
                "rules": [(rule_key(rule), describe_rule(rule, terms)) for rule in terms.rules],
                "rule_kinds": {kind: form.title for kind, form in RULE_FORMS.items()},
                "sections": describe_terms(version),
            }
        return super().render_change_form(request, context, *args, **kwargs)
