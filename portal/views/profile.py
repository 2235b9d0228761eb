from io import BytesIO
from uuid import UUID

from allauth.account.decorators import reauthentication_required
from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.contrib.auth import logout
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.change_contact_details import UnableToChangeDetails, change_contact_details
from accounts.pages import CustomerRequest, posted, private_form, private_page
from accounts.queries import customers_of
from portal.close_account import UnableToCloseAccount, close_account, obstacles_to_closing
from portal.personal_data import archive_of
from portal.views.forms import ClosureForm, ContactForm
from subscriptions.models import Contract
from subscriptions.queries import contracts_of


@private_page
def profile(request: CustomerRequest) -> HttpResponse:
    context = {
        "customers": customers_of(request.user),
        "contracts": contracts_of(request.user)
        .filter(status__in=Contract.LIVE)
        .order_by("point__commodity", "pk"),
        "has_two_factor": is_mfa_enabled(request.user),
    }
    return render(request, "portal/profile.html", context)


@private_form
def contact_details(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    customer = get_object_or_404(customers_of(request.user), public_id=public_id)
    form = ContactForm(posted(request), customer=customer)
    if form.is_valid():
        try:
            change_contact_details(customer=customer, details=form.cleaned_data)
        except UnableToChangeDetails as refusal:
            form.add_error(None, refusal)
        else:
            messages.success(request, _("Saved. Your next bills will use these details."))
            return redirect("profile")
    return render(request, "portal/contact_details.html", {"customer": customer, "form": form})


@private_form
@reauthentication_required
def my_data(request: CustomerRequest) -> HttpResponseBase:
    if request.method != "POST":
        return render(request, "portal/my_data.html")
    name = f"lucerna-{timezone.localdate()}.zip"
    return FileResponse(BytesIO(archive_of(request.user)), as_attachment=True, filename=name)


@private_form
@reauthentication_required
def close(request: CustomerRequest) -> HttpResponse:
    form = ClosureForm(posted(request))
    if form.is_valid():
        try:
            close_account(user=request.user, now=timezone.now())
        except UnableToCloseAccount as refusal:
            form.add_error(None, str(refusal))
        else:
            logout(request)
            messages.success(request, _("Your account is closed. Thank you for having been with us."))
            return redirect("home")
    context = {"form": form, "obstacles": obstacles_to_closing(request.user)}
    return render(request, "portal/close_account.html", context)
