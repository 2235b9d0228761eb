"""The customer list is the admin's search, and a customer's page shows all that is on file about them."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IS_POPUP_VAR
from django.contrib.admin.views.main import SEARCH_VAR
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import BILL_NUMBER, MOST_MATCHES, one_of, spelt_as, tidy
from accounts.find_customers import find_customers
from accounts.models import Customer
from billing.models import Bill
from foundation.admin import LargeTableAdmin
from foundation.admin_links import NoDeadLinks
from foundation.admin_pages import admin_page
from foundation.prepared import prepared
from portal.staff.customer_file import customer_file
from subscriptions.models import Application, Contract

_ID = re.compile(r"[0-9]{1,18}")
_POINT_CODE = re.compile(r"IT\d{3}E\w+|\d{14}")


@admin.register(Customer)
class CustomerAdmin(NoDeadLinks, LargeTableAdmin):
    actions = None
    ordering = ["-pk"]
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

    @admin.display(description=_("customer"))
    def name(self, customer: Customer) -> str:
        return customer.name

    @admin.display(description="Codice fiscale, partita IVA")
    def tax_id(self, customer: Customer) -> str:
        return customer.tax_code or customer.vat_number

    @admin.display(description="POD/PDR")
    def supplies(self, customer: Customer) -> str:
        return " ".join(vars(customer)["point_codes"])

    def add_to_rows(self, rows: list[Customer]) -> None:
        codes = dict.fromkeys(_point_codes([each.pk for each in rows]))
        for customer in rows:
            vars(customer)["point_codes"] = [code for holder, code in codes if holder == customer.pk]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Customer], search_term: str
    ) -> tuple[QuerySet[Customer], bool]:
        if not tidy(search_term):
            return queryset, False
        return queryset.filter(one_of(request, "pk", _found(request, search_term))), False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """A plain search with one answer shows it at once, which spares a second request."""
        is_plain_search = list(request.GET) == [SEARCH_VAR] and self.has_view_permission(request)
        if is_plain_search and len(set(found := _found(request, request.GET[SEARCH_VAR]))) == 1:
            return self._file_page(request, _with_login(found[0])[0])
        return super().changelist_view(request, {"title": _("Customers")})

    def get_urls(self) -> list[URLPattern]:
        details = self.admin_site.admin_view(super().change_view)
        return [path("<object_id>/details/", details, name="accounts_customer_details"), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        """Every link to a customer leads here, so this is the file, and the form is at `details/`."""
        wants_file = request.method != "POST" and IS_POPUP_VAR not in request.GET
        found = _with_login(int(object_id)) if wants_file and _ID.fullmatch(object_id) else []
        if not (found and self.has_view_permission(request)):
            return super().change_view(request, object_id, *args, **kwargs)
        return self._file_page(request, found[0])

    def _file_page(self, request: HttpRequest, customer: Customer) -> HttpResponse:
        today = timezone.localdate()
        file = customer_file(customer, viewer=request.user, today=today)
        return admin_page(
            self, request, "staff/customer", customer.name, customer=customer, file=file, today=today
        )

    def response_post_save_change(self, request: HttpRequest, obj: Customer) -> Any:
        return redirect("admin:accounts_customer_change", obj.pk)


@prepared
def _point_codes(customer_ids: list[int]) -> QuerySet[Contract, tuple[int, str]]:
    held = Contract.objects.filter(customer__among=customer_ids)
    return held.order_by("pk").values_list("customer", "point__code")


@prepared
def _with_login(customer_id: int) -> QuerySet[Customer]:
    return Customer.objects.filter(pk=customer_id).select_related("user")


def _found(request: HttpRequest, search_term: str) -> list[int]:
    """Looked for once, though a list of several asks twice."""
    if "found_customers" not in vars(request):
        typed = tidy(search_term)
        vars(request)["found_customers"] = next(filter(None, _matches(typed)), []) if typed else []
    return vars(request)["found_customers"]


def _matches(typed: str) -> Iterator[list[int]]:
    """The likeliest search first."""
    by_name = partial(find_customers, typed, limit=MOST_MATCHES + 1)
    by_point = partial(_holders, Contract, "point__code__startswith", typed)
    by_bill = partial(_holders, Bill, "number__startswith", typed)
    searches = [by_name, by_point, by_bill]
    if _POINT_CODE.fullmatch(typed.upper().replace(" ", "")):
        searches = [by_point, by_name, by_bill]
    elif BILL_NUMBER.fullmatch(typed.upper()) and "-" in typed:
        searches = [by_bill, by_name, by_point]
    yield from (search() for search in searches)
    yield _holders(Application, "code__exact", typed)


def _holders(model: Any, lookup: str, typed: str) -> list[int]:
    ids = model.objects.filter(spelt_as(lookup, typed)).values_list("customer", flat=True)
    return list(ids[: MOST_MATCHES + 1])
