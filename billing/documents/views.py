from io import BytesIO
from uuid import UUID

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.pages import CustomerRequest, private_page
from billing.documents.bill_pdf import bill_pdf
from billing.documents.content import bill_details
from billing.documents.queries import bills_open_to
from billing.documents.typeset import typeset_details
from billing.models import Bill


@private_page
def download_bill(request: CustomerRequest, public_id: UUID) -> FileResponse:
    bill = _bill(request, public_id)
    return FileResponse(BytesIO(bill_pdf(bill)), filename=f"{bill.number}.pdf")


@private_page
def show_details(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    bill = _bill(request, public_id)
    return render(request, "documents/details.html", {"bill": bill, "details": bill_details(bill)})


@private_page
def download_details(request: CustomerRequest, public_id: UUID) -> FileResponse:
    bill = _bill(request, public_id)
    return FileResponse(BytesIO(typeset_details(bill)), filename=f"{bill.number}-dettaglio.pdf")


def _bill(request: CustomerRequest, public_id: UUID) -> Bill:
    return get_object_or_404(bills_open_to(request.user), public_id=public_id)
