from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_form, private_page
from accounts.queries import customers_of
from billing.queries import bills_of
from portal.enquiries import UnableToSendEnquiry, enquiries_of, send_enquiry
from portal.views.forms import EnquiryForm
from subscriptions.queries import contracts_of


@private_form
def write(request: CustomerRequest) -> HttpResponse:
    form = EnquiryForm(posted(request), contracts=list(contracts_of(request.user)), initial=_about(request))
    if form.is_valid():
        try:
            sent = send_enquiry(user=request.user, now=timezone.now(), **form.cleaned_data)
        except UnableToSendEnquiry as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Sent. A copy is on its way to your inbox."))
            return redirect(sent)
    context = {
        "form": form,
        "is_customer": customers_of(request.user).exists(),
        "enquiries": enquiries_of(request.user),
        "days": settings.ENQUIRY_ANSWER_DAYS,
    }
    return render(request, "portal/write.html", context)


@private_page
def enquiry(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    found = get_object_or_404(
        enquiries_of(request.user).select_related("contract__point"), public_id=public_id
    )
    return render(request, "portal/enquiry.html", {"enquiry": found})


def _about(request: CustomerRequest) -> dict[str, Any]:
    """What to fill in for a customer who comes from one of their bills."""
    number = request.GET.get("bill", "")
    bill = bills_of(request.user).filter(number=number).first() if number.isprintable() and number else None
    if bill is None:
        return {}
    return {"contract": str(bill.contract.public_id), "subject": f"{bill.get_kind_display()} {bill.number}"}
