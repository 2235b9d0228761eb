from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from billing.documents.bill_pdf import bill_pdf
from billing.documents.typeset import typeset_details
from billing.insights import bill_list
from billing.models import Bill
from billing.payments.queries import BillStatus, Standing, standings
from billing.queries import bills_of, for_listing
from foundation.api.endpoint import PDF, XLSX, ZIP, download
from foundation.api.fields import Amount, Choice, LastDay, Number, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from offers.api.catalogue import OfferNameSerializer
from offers.models import PaymentMethod
from pricing.supply import Commodity

routes = Routes("Bills")


class BillHeadingSerializer(serializers.Serializer):
    """What a bill was issued with, which never changes."""

    id = serializers.UUIDField(source="public_id")
    number = Text()
    kind = Choice(Bill.Kind)
    contract_id = serializers.UUIDField(source="contract.public_id")
    commodity = Choice(Commodity, source="contract.point.commodity")
    issue_date = serializers.DateField()
    due_date = serializers.DateField()
    first_date = serializers.DateField(source="start_date")
    last_date = LastDay(source="end_date")
    quantity = Number(help_text="kWh or Smc, of the months billed for the first time.")
    estimated_quantity = Number()
    amount_due = Amount(help_text="Below zero, the bill leaves the customer in credit.")
    rests_on_example = serializers.BooleanField()


class CollectionSerializer(serializers.Serializer):
    """Money that will be taken without the customer doing anything."""

    method = Choice(PaymentMethod)
    date = serializers.DateField(source="day")
    amount = Amount()


class PaymentStateSerializer(serializers.Serializer):
    status = Choice(BillStatus)
    status_label = Text(source="status.label")
    owed = Amount()
    payable = Amount(help_text="What is due next: less than `owed` only in a plan.")
    due_date = serializers.DateField(allow_null=True, help_text="Of what is `payable`.")
    is_overdue = serializers.BooleanField()
    needs_action = serializers.BooleanField(help_text="Nothing will collect it unless the customer does.")
    collection = CollectionSerializer(allow_null=True)
    failure = Text(help_text="Why the last attempt failed, if it did.")


class _Standing:
    """A bill's own fields, with where it stands as `payment`."""

    def __init__(self, standing: Standing) -> None:
        self.payment = standing

    def __getattr__(self, name: str) -> Any:
        return getattr(self.payment.bill, name)


class BillSummarySerializer(BillHeadingSerializer):
    payment = PaymentStateSerializer()

    def to_representation(self, standing: Standing) -> dict[str, Any]:
        return super().to_representation(_Standing(standing))


class BillSerializer(BillSummarySerializer):
    offer = OfferNameSerializer(source="version")
    before_vat = Amount()
    vat = Amount()
    total = Amount()
    canone = Amount(help_text="The canone RAI, on top of the total.")
    credit_used = Amount()
    time_barred = Amount(help_text="The part that is for consumption over two years old.")
    cancels_id = serializers.UUIDField(source="cancels.public_id", allow_null=True)
    credit_note_id = serializers.UUIDField(source="credit_note.public_id", allow_null=True)


class BillFilter(PageQuery):
    contract_id = serializers.UUIDField(required=False)
    year = serializers.IntegerField(min_value=1, max_value=9999, required=False, help_text="Of issue.")
    settlement = Choice(bill_list.Settlement, required=False)


class BillYearSerializer(serializers.Serializer):
    year = serializers.IntegerField()


def own_bill(request: ApiRequest, bill_id: UUID) -> Bill:
    related = ("contract__point", "supplier", "version__offer__supplier", "cancels", "credit_note")
    return get_object_or_404(bills_of(request.user).select_related(*related), public_id=bill_id)


@routes.get("bills/", query=BillFilter, returns=page_of(BillSummarySerializer))
def list_bills(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List bills, newest first."""
    criteria = {name: query[name] for name in ("contract_id", "year", "settlement") if name in query}
    found = for_listing(bill_list.find_bills(request.user, **criteria))
    bills, following = paginate(request, found, query)
    return Page(list(standings(bills, timezone.localdate()).values()), following)


@routes.get("bills/<uuid:bill_id>/", returns=BillSerializer)
def get_bill(request: ApiRequest, bill_id: UUID) -> Standing:
    """Show a bill, and where its payment stands."""
    bill = own_bill(request, bill_id)
    return standings([bill], timezone.localdate())[bill.pk]


@routes.get("bills/<uuid:bill_id>/pdf/", returns=PDF)
def get_bill_pdf(request: ApiRequest, bill_id: UUID) -> HttpResponse:
    """Download a bill."""
    bill = own_bill(request, bill_id)
    return download(bill_pdf(bill), f"{bill.number}.pdf")


@routes.get("bills/<uuid:bill_id>/details/pdf/", returns=PDF)
def get_bill_details_pdf(request: ApiRequest, bill_id: UUID) -> HttpResponse:
    """Download a bill's elementi di dettaglio."""
    bill = own_bill(request, bill_id)
    return download(typeset_details(bill), f"{bill.number}-dettaglio.pdf")


@routes.get("bill-years/", returns=page_of(BillYearSerializer))
def list_bill_years(request: ApiRequest) -> Page:
    """List the years in which bills were issued."""
    return Page([{"year": year} for year in bill_list.years_billed(request.user.pk)])


@routes.get("bill-years/<int:year>/zip/", returns=ZIP, limit="archives")
def get_bill_year_zip(request: ApiRequest, year: int) -> HttpResponse:
    """Download a year's bills as PDFs."""
    return download(bill_list.zip_of(_of_year(request, year)), f"lucerna-{year}.zip")


@routes.get("bill-years/<int:year>/xlsx/", returns=XLSX)
def get_bill_year_spreadsheet(request: ApiRequest, year: int) -> HttpResponse:
    """Download a year's bills as a spreadsheet."""
    content = bill_list.spreadsheet_of(_of_year(request, year), timezone.localdate())
    return download(content, f"lucerna-{year}.xlsx")


def _of_year(request: ApiRequest, year: int) -> QuerySet[Bill]:
    if year not in bill_list.years_billed(request.user.pk):
        raise Http404
    return bill_list.find_bills(request.user, year=year)
