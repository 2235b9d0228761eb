from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from loyalty.donations.choose_association import UnableToChoose, choose_association
from loyalty.donations.queries import associations_of, giving_of
from loyalty.forms import AssociationForm
from loyalty.views.access import user_of


@login_required
def donation(request: HttpRequest) -> HttpResponse:
    context = {
        "giving": giving_of(user_of(request), timezone.localdate()),
        "threshold": settings.DONATION_THRESHOLD,
    }
    return render(request, "loyalty/donation.html", context)


@login_required
def choose(request: HttpRequest, contract_id: UUID) -> HttpResponse:
    today = timezone.localdate()
    own = {each.contract.public_id: each for each in giving_of(user_of(request), today) if each.is_running}
    if (giving := own.get(contract_id)) is None:
        raise Http404
    associations = associations_of(giving.contract.supplier_id)
    chosen = giving.next_association or giving.association
    form = AssociationForm(request.POST or None, associations=associations, chosen=chosen)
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
