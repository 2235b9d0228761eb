from django.urls import path

from loyalty.views import donation, greeners, referral, rewards

app_name = "loyalty"
urlpatterns = [
    path("greeners/", greeners.greeners, name="greeners"),
    path("greeners/join/", greeners.join, name="join"),
    path("greeners/leave/", greeners.leave, name="leave"),
    path("greeners/history/", greeners.history, name="history"),
    path("greeners/footprint/", greeners.footprint, name="footprint"),
    path("greeners/rewards/<uuid:reward_id>/", rewards.reward, name="reward"),
    path("greeners/redeemed/<uuid:redemption_id>/cancel/", rewards.cancel, name="cancel"),
    path("greeners/friends/", referral.referral, name="referral"),
    path("greeners/donation/", donation.donation, name="donation"),
    path("greeners/donation/<uuid:contract_id>/", donation.choose, name="choose_association"),
    path("amico/<slug:code>/", referral.invitation, name="invitation"),
]
