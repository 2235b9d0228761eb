from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from loyalty.forms import FootprintForm, JoinForm
from loyalty.greeners import membership, queries
from loyalty.greeners.footprint import UnableToAnswer, advice_for, answer_footprint
from loyalty.greeners.redeem import creditable_contracts
from loyalty.models import Member, Mission, Reward
from loyalty.queries import summary_of
from loyalty.views.access import members_only, user_of

_RECENT = 5


@login_required
def greeners(request: HttpRequest) -> HttpResponse:
    return _page(request, JoinForm())


@require_POST
@login_required
def join(request: HttpRequest) -> HttpResponse:
    form = JoinForm(request.POST)
    if not form.is_valid():
        return _page(request, form)
    try:
        membership.join(user=user_of(request), **form.cleaned_data, now=timezone.now())
    except membership.UnableToJoin as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("Welcome to Greeners."))
    return redirect("loyalty:greeners")


@members_only
def leave(request: HttpRequest, member: Member) -> HttpResponse:
    if request.method != "POST":
        return render(request, "loyalty/leave.html", {"standing": queries.standing_of(member)})
    membership.leave(member=member, now=timezone.now())
    messages.success(request, _("You have left Greeners."))
    return redirect("loyalty:greeners")


@members_only
def history(request: HttpRequest, member: Member) -> HttpResponse:
    page = Paginator(queries.history_of(member), 25).get_page(request.GET.get("page"))
    return render(request, "loyalty/history.html", {"page": page, "standing": queries.standing_of(member)})


@members_only
def footprint(request: HttpRequest, member: Member) -> HttpResponse:
    form = FootprintForm(request.POST or None, initial=member.footprint)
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


def _page(request: HttpRequest, form: JoinForm) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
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
