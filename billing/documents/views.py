from io import BytesIO
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.models import User
from billing.documents.bill_pdf import bill_pdf
from billing.documents.content import bill_details
from billing.documents.queries import bills_open_to
from billing.documents.typeset import typeset_details
from billing.models import Bill


@require_safe
@login_required
@never_cache
def download_bill(request: HttpRequest, public_id: UUID) -> FileResponse:
    bill = _bill(request, public_id)
    return FileResponse(BytesIO(bill_pdf(bill)), filename=f"{bill.number}.pdf")


@require_safe
@login_required
@never_cache
def show_details(request: HttpRequest, public_id: UUID) -> HttpResponse:
    bill = _bill(request, public_id)
    return render(request, "documents/details.html", {"bill": bill, "details": bill_details(bill)})


@require_safe
@login_required
@never_cache
def download_details(request: HttpRequest, public_id: UUID) -> FileResponse:
    bill = _bill(request, public_id)
    return FileResponse(BytesIO(typeset_details(bill)), filename=f"{bill.number}-dettaglio.pdf")


def _bill(request: HttpRequest, public_id: UUID) -> Bill:
    assert isinstance(request.user, User)
    return get_object_or_404(bills_open_to(request.user), public_id=public_id)
