from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.pages import CustomerRequest, private_page
from loyalty.referrals import queries
from loyalty.referrals.refer import code_for
from loyalty.sign_up_questions import REFERRAL_SESSION_KEY
from offers.queries import open_versions


@private_page
def referral(request: CustomerRequest) -> HttpResponse:
    campaigns = queries.campaigns_for(request.user, timezone.localdate())
    context = {
        "campaigns": campaigns,
        "code": code_for(user=request.user) if campaigns else None,
        "sent": queries.referrals_by(request.user),
        "received": queries.referrals_for(request.user),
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
