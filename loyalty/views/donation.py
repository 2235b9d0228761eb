from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_form, private_page
from loyalty.donations.choose_association import UnableToChoose, choose_association
from loyalty.donations.queries import associations_of, giving_of
from loyalty.forms import AssociationForm


@private_page
def donation(request: CustomerRequest) -> HttpResponse:
    context = {
        "giving": giving_of(request.user, timezone.localdate()),
        "threshold": settings.DONATION_THRESHOLD,
    }
    return render(request, "loyalty/donation.html", context)


@private_form
def choose(request: CustomerRequest, contract_id: UUID) -> HttpResponse:
    today = timezone.localdate()
    own = {each.contract.public_id: each for each in giving_of(request.user, today) if each.is_running}
    if (giving := own.get(contract_id)) is None:
        raise Http404
    associations = associations_of(giving.contract.supplier_id)
    chosen = giving.next_association or giving.association
    form = AssociationForm(posted(request), associations=associations, chosen=chosen)
    if form.is_valid():
        try:
            choose_association(contract=giving.contract, **form.cleaned_data, today=today)
        except UnableToChoose as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Your choice of association is saved."))
            return redirect("loyalty:donation")
    context = {"giving": giving, "form": form, "associations": associations}
    return render(request, "loyalty/choose_association.html", context)
