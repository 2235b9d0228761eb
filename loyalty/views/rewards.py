from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_action, private_form
from loyalty.forms import RedeemForm
from loyalty.greeners import redeem
from loyalty.greeners.coins import balance_of
from loyalty.greeners.queries import redemptions_of
from loyalty.models import Member, Reward
from loyalty.views.access import members_only


@private_form
@members_only
def reward(request: CustomerRequest, member: Member, reward_id: UUID) -> HttpResponse:
    today = timezone.localdate()
    wanted = get_object_or_404(Reward.objects.open_on(today), public_id=reward_id)
    form = RedeemForm(
        posted(request),
        reward=wanted,
        address=f"{member.customer.name}\n{member.customer.address}",
        contracts=redeem.creditable_contracts(member, today),
    )
    if form.is_valid():
        try:
            redeem.redeem(member=member, reward=wanted, **form.cleaned_data, now=timezone.now())
        except redeem.UnableToRedeem as refusal:
            messages.error(request, str(refusal))
            return redirect(wanted)
        messages.success(request, _("Redeemed: %(reward)s.") % {"reward": wanted})
        return redirect("loyalty:greeners")
    balance = balance_of(member)
    context = {"reward": wanted, "form": form, "balance": balance, "balance_after": balance - wanted.coins}
    return render(request, "loyalty/reward.html", context)


@private_action
def cancel(request: CustomerRequest, redemption_id: UUID) -> HttpResponse:
    redemption = get_object_or_404(redemptions_of(request.user), public_id=redemption_id)
    try:
        redeem.cancel_redemption(redemption=redemption, now=timezone.now())
    except redeem.UnableToCancel as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("The reward is cancelled."))
    return redirect("loyalty:greeners")
