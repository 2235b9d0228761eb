from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from loyalty.referrals import queries
from loyalty.referrals.refer import code_for
from loyalty.sign_up_questions import REFERRAL_SESSION_KEY
from loyalty.views.access import user_of
from offers.queries import open_versions


@login_required
def referral(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    campaigns = queries.campaigns_for(user, timezone.localdate())
    context = {
        "campaigns": campaigns,
        "code": code_for(user=user) if campaigns else None,
        "sent": queries.referrals_by(user),
        "received": queries.referrals_for(user),
    }
    return render(request, "loyalty/referral.html", context)


def invitation(request: HttpRequest, code: str) -> HttpResponse:
    """Where a shared link lands. It says nothing of whose code it is."""
    found = queries.find_code(code)
    campaigns = queries.campaigns_for(found.user, timezone.localdate()) if found and found.user else []
    if found and campaigns:
        request.session[REFERRAL_SESSION_KEY] = found.code
    versions = open_versions(at=timezone.now()).filter(allows_referral=True)
    offers = [
        (campaign, version)
        for version in versions
        for campaign in campaigns
        if campaign.supplier_id == version.offer.supplier_id
    ]
    context = {"code": found if campaigns else None, "offers": offers}
    return render(request, "loyalty/invitation.html", context, status=200 if campaigns else 404)
