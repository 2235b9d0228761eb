"""The customer list is the admin's search, and a customer's page shows all that is on file about them."""

import re
from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IS_POPUP_VAR
from django.contrib.admin.views.main import SEARCH_VAR
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import BILL_NUMBER, MOST_MATCHES, one_of, spelt_as, tidy
from accounts.find_customers import find_customers
from accounts.models import Customer
from billing.models import Bill
from foundation.admin import LargeTableAdmin
from foundation.admin_links import NoDeadLinks
from portal.staff.customer_file import customer_file
from subscriptions.models import Application, Contract

_POINT_CODE = re.compile(r"IT\d{3}E\w+|\d{14}")


class _OnlyMatch(Exception):
    """Ends a search before Django builds a list that nobody would see."""

    def __init__(self, pk: int) -> None:
        self.pk = pk


@admin.register(Customer)
class CustomerAdmin(NoDeadLinks, LargeTableAdmin):
    actions = None
    preserve_filters = False  # it costs a URL lookup a row
    list_display = ["name", "tax_id", "email", "city", "supplies"]
    search_fields = ["pk"]  # only to show the box: see `_matches`
    search_help_text = _("Name, e-mail, codice fiscale, partita IVA, POD, PDR or bill number.")
    raw_id_fields = ["user"]

    def get_fieldsets(self, request: HttpRequest, obj: Customer | None = None) -> Any:
        groups = {
            _("Name and tax ids"): [
                "kind",
                "first_name",
                "last_name",
                "business_name",
                "tax_code",
                "vat_number",
            ],
            _("Billing address"): ["street", "postcode", "city", "province"],
            _("Contact details"): ["email", "phone", "pec", "sdi_code", "user"],
        }
        return [(title, {"fields": fields}) for title, fields in groups.items()]

    def get_readonly_fields(self, request: HttpRequest, obj: Customer | None = None) -> list[str]:
        # Whoever links a customer to a login of their own can act as that customer.
        return [] if request.user.is_superuser else ["user"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Customer]:
        customers = Customer.objects.order_by("-pk")
        if request.resolver_match and "object_id" in request.resolver_match.kwargs:
            return customers.select_related("user")
        contracts = Contract.objects.select_related("point").only("customer", "point__code").order_by("pk")
        return customers.prefetch_related(Prefetch("contracts", contracts))

    @admin.display(description=_("customer"))
    def name(self, customer: Customer) -> str:
        return customer.name

    @admin.display(description="Codice fiscale, partita IVA")
    def tax_id(self, customer: Customer) -> str:
        return customer.tax_code or customer.vat_number

    @admin.display(description="POD/PDR")
    def supplies(self, customer: Customer) -> str:
        return " ".join(dict.fromkeys(contract.point.code for contract in customer.contracts.all()))

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Customer], search_term: str
    ) -> tuple[QuerySet[Customer], bool]:
        if not (typed := tidy(search_term)):
            return queryset, False
        keys = next(filter(None, _matches(typed)), [])
        if len(set(keys)) == 1 and list(request.GET) == [SEARCH_VAR]:
            raise _OnlyMatch(keys[0])
        return queryset.filter(one_of(request, "pk", keys)), False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """A plain search with one answer opens it."""
        try:
            return super().changelist_view(request, {"title": _("Customers")})
        except _OnlyMatch as match:
            return redirect("admin:accounts_customer_change", match.pk)

    def get_urls(self) -> list[URLPattern]:
        details = self.admin_site.admin_view(super().change_view)
        return [path("<object_id>/details/", details, name="accounts_customer_details"), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        """Every link to a customer leads here, so this is the file, and the form is at `details/`."""
        wants_file = request.method != "POST" and IS_POPUP_VAR not in request.GET
        customer = self.get_object(request, object_id) if wants_file else None
        if customer is None or not self.has_view_permission(request):
            return super().change_view(request, object_id, *args, **kwargs)
        today = timezone.localdate()
        file = customer_file(customer, viewer=request.user, today=today)
        context = {
            "title": customer.name,
            "opts": self.opts,
            "customer": customer,
            "file": file,
            "today": today,
        }
        return render(request, "admin/staff/customer.html", self.admin_site.each_context(request) | context)

    def response_post_save_change(self, request: HttpRequest, obj: Customer) -> Any:
        return redirect("admin:accounts_customer_change", obj.pk)


def _matches(typed: str) -> Iterator[list[int]]:
    """The likeliest search first."""
    if _POINT_CODE.fullmatch(typed.upper().replace(" ", "")):
        yield _holders(Contract, "point__code__startswith", typed)
    elif BILL_NUMBER.fullmatch(typed.upper()) and "-" in typed:
        yield _holders(Bill, "number__startswith", typed)
    yield find_customers(typed, limit=MOST_MATCHES + 1)
    yield _holders(Contract, "point__code__startswith", typed)
    yield _holders(Bill, "number__startswith", typed)
    yield _holders(Application, "code__exact", typed)


def _holders(model: Any, lookup: str, typed: str) -> list[int]:
    ids = model.objects.filter(spelt_as(lookup, typed)).values_list("customer", flat=True)
    return list(ids[: MOST_MATCHES + 1])
