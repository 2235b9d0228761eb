"""The customer list is the admin's search, and a customer's page shows all that is on file about them."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import SEARCH_VAR
from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import MOST_MATCHES, SearchAsTyped, one_of, spelt_as
from accounts.find_customers import find_customers
from accounts.models import Customer
from billing.models import Bill
from portal.staff.customer_file import customer_file
from subscriptions.models import Application, Contract


class _OnlyMatch(Exception):
    """Ends a search before Django builds a list that nobody would see."""

    def __init__(self, pk: int) -> None:
        self.pk = pk


@admin.register(Customer)
class CustomerAdmin(SearchAsTyped):
    change_form_template = "admin/staff/customer.html"
    actions = None
    preserve_filters = False  # it costs a URL lookup a row
    list_display = ["name", "tax_id", "email", "city", "supplies"]
    search_fields = ["pk"]  # only to show the box: see `searches`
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
        classes = ["collapse"] if obj else []
        return [(title, {"fields": fields, "classes": classes}) for title, fields in groups.items()]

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

    def searches(self, request: HttpRequest, rows: QuerySet[Any], typed: str) -> Iterator[Q]:
        for keys in self._matches(typed):
            if len(set(keys)) == 1 and list(request.GET) == [SEARCH_VAR]:
                raise _OnlyMatch(keys[0])
            yield one_of(request, "pk", keys)

    def _matches(self, typed: str) -> Iterator[list[int]]:
        yield find_customers(typed, limit=MOST_MATCHES + 1)
        holders: list[tuple[Any, str]] = [
            (Contract, "point__code__startswith"),
            (Bill, "number__startswith"),
            (Application, "code__exact"),
        ]
        for model, lookup in holders:
            ids = model.objects.filter(spelt_as(lookup, typed)).values_list("customer", flat=True)
            yield list(ids[: MOST_MATCHES + 1])

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """A plain search with one answer opens it."""
        try:
            return super().changelist_view(request, {"title": _("Customers")})
        except _OnlyMatch as match:
            return redirect("admin:accounts_customer_change", match.pk)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        if original := context["original"]:
            # A refused edit has already changed `original`.
            customer = Customer.objects.get(pk=original.pk) if request.method == "POST" else original
            context |= customer_file(customer, viewer=request.user, today=timezone.localdate())
            context |= {"title": customer.name, "subtitle": None, "show_save_and_add_another": False}
        return super().render_change_form(request, context, *args, **kwargs)
