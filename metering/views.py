from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.pages import CustomerRequest, posted, private_form
from metering.forms import SelfReadingForm
from metering.queries import readings_of
from metering.send_self_reading import (
    UnableToAcceptSelfReading,
    reads_by_band,
    register_unit,
    send_self_reading,
    takes_self_readings,
)
from subscriptions.views.access import own_contract

_READINGS_SHOWN = 6


@private_form
def self_reading(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    contract = own_contract(request, public_id)
    today = timezone.localdate()
    form = SelfReadingForm(posted(request), contract=contract, today=today)
    if form.is_valid():
        try:
            accepted = send_self_reading(
                contract=contract, values=form.values(), read_date=form.cleaned_data["read_date"], today=today
            )
        except UnableToAcceptSelfReading as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, accepted.answer)
            return redirect(request.path)
    context = {
        "contract": contract,
        "form": form,
        "is_open": takes_self_readings(contract, today),
        "by_band": reads_by_band(contract),
        "unit": register_unit(contract),
        "readings": readings_of(contract)[:_READINGS_SHOWN],
    }
    return render(request, "metering/self_reading.html", context)
