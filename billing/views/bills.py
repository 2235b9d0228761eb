from io import BytesIO
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from accounts.pages import CustomerRequest, private_page
from billing.insights import bill_list
from billing.insights.explain import explain_bill
from billing.insights.why_changed import bill_a_year_before, previous_bill, why_changed
from billing.models import Bill
from billing.payments.queries import standings
from billing.queries import bills_of, for_listing
from billing.views.forms import BillFilter

_BILLS_A_PAGE = 12


@private_page
def bills(request: CustomerRequest) -> HttpResponse:
    contracts, years = bill_list.supplies_billed(request.user.pk), bill_list.years_billed(request.user.pk)
    form = BillFilter(request.GET, contracts=contracts, years=years)
    criteria = form.criteria()
    found = for_listing(bill_list.find_bills(request.user, **criteria))
    page = Paginator(found, _BILLS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "has_several": len(contracts) > 1,
        "years": years,
        "page_obj": page,
        "standings": standings(page, timezone.localdate()).values(),
    }
    return render(request, "billing/bills.html", context)


@private_page
def year_as_zip(request: CustomerRequest, year: int) -> FileResponse:
    content = bill_list.zip_of(_bills_of_year(request, year))
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"lucerna-{year}.zip")


@private_page
def year_as_spreadsheet(request: CustomerRequest, year: int) -> FileResponse:
    content = bill_list.spreadsheet_of(_bills_of_year(request, year), timezone.localdate())
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"lucerna-{year}.xlsx")


@private_page
def bill(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context = _bill_context(request, public_id)
    explanation = explain_bill(context["bill"])
    return render(request, "billing/bill.html", context | {"explanation": explanation})


@private_page
def why(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context = _bill_context(request, public_id)
    shown = context["bill"]
    for name, earlier in (("on_previous", previous_bill(shown)), ("on_last_year", bill_a_year_before(shown))):
        context[name] = earlier and why_changed(bill=shown, earlier=earlier)
    return render(request, "billing/why_changed.html", context)


def _bill_context(request: CustomerRequest, public_id: UUID) -> dict[str, Any]:
    own = bills_of(request.user).select_related("contract__point", "version__offer", "cancels", "credit_note")
    found = get_object_or_404(own, public_id=public_id)
    return {
        "bill": found,
        "standing": standings([found], timezone.localdate())[found.pk],
        "unit": found.contract.supply.commodity.unit,
    }


def _bills_of_year(request: CustomerRequest, year: int) -> QuerySet[Bill]:
    if year not in bill_list.years_billed(request.user.pk):
        raise Http404
    return bill_list.find_bills(request.user, year=year)
