from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_action, private_form, private_page
from loyalty.forms import FootprintForm, JoinForm
from loyalty.greeners import membership, queries
from loyalty.greeners.footprint import UnableToAnswer, advice_for, answer_footprint
from loyalty.greeners.redeem import creditable_contracts
from loyalty.models import Member, Mission, Reward
from loyalty.queries import summary_of
from loyalty.views.access import members_only

_RECENT = 5


@private_page
def greeners(request: CustomerRequest) -> HttpResponse:
    return _page(request, JoinForm())


@private_action
def join(request: CustomerRequest) -> HttpResponse:
    form = JoinForm(request.POST)
    if not form.is_valid():
        return _page(request, form)
    try:
        membership.join(user=request.user, **form.cleaned_data, now=timezone.now())
    except membership.UnableToJoin as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("Welcome to Greeners."))
    return redirect("loyalty:greeners")


@private_form
@members_only
def leave(request: CustomerRequest, member: Member) -> HttpResponse:
    if request.method != "POST":
        return render(request, "loyalty/leave.html", {"standing": queries.standing_of(member)})
    membership.leave(member=member, now=timezone.now())
    messages.success(request, _("You have left Greeners."))
    return redirect("loyalty:greeners")


@private_page
@members_only
def history(request: CustomerRequest, member: Member) -> HttpResponse:
    page = Paginator(queries.history_of(member), 25).get_page(request.GET.get("page"))
    return render(request, "loyalty/history.html", {"page": page, "standing": queries.standing_of(member)})


@private_form
@members_only
def footprint(request: CustomerRequest, member: Member) -> HttpResponse:
    form = FootprintForm(posted(request), initial=member.footprint)
    if form.is_valid():
        try:
            answer_footprint(member=member, answers=form.cleaned_data, now=timezone.now())
        except UnableToAnswer as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Thank you for answering."))
            return redirect("loyalty:footprint")
    context = {"form": form, "member": member, "advice": advice_for(member)}
    return render(request, "loyalty/footprint.html", context)


def _page(request: CustomerRequest, form: JoinForm) -> HttpResponse:
    user, today = request.user, timezone.localdate()
    context = {
        "summary": summary_of(user, today),
        "supplies": [],
        "rewards": Reward.objects.open_on(today),
        "redemptions": queries.recent_redemptions_of(user, today),
        "coin_months": settings.GREENERS_COIN_MONTHS,
        "rules_url": settings.GREENERS_RULES_URL,
    }
    if member := queries.member_of(user):
        context |= {
            "member": member,
            "supplies": list(creditable_contracts(member, today)),
            "missions": queries.missions_for(member, today),
            "entries": queries.history_of(member)[:_RECENT],
        }
        return render(request, "loyalty/greeners.html", context)
    context |= {"form": form, "missions": Mission.objects.open_on(today)[:4]}
    return render(request, "loyalty/welcome.html", context)
