from django.urls import include, path

from subscriptions import views
from subscriptions.wizard import code_fields
from subscriptions.wizard import views as wizard

app_name = "subscriptions"

_contract = [
    path("", views.contract, name="contract"),
    path("documents/<uuid:event_id>/", views.document, name="document"),
    path("ripensamento/<uuid:signed_id>/", views.withdrawal, name="withdrawal"),
    path("recesso/", views.recesso, name="recesso"),
    path("technical-request/", views.technical_request, name="technical_request"),
    path("offers/", views.choose_offer, name="choose_offer"),
    path("offers/<slug:slug>/<int:number>/", views.change_offer, name="change_offer"),
    path("delivery/", views.delivery, name="delivery"),
    path("consents/", views.consents, name="consents"),
]
urlpatterns = [
    path("sign-up/<slug:slug>/", wizard.start, name="sign_up"),
    path("sign-up/<slug:slug>/<slug:name>/", wizard.step, name="sign_up_step"),
    path("check-code/<slug:kind>/", code_fields.check_code, name="check_code"),
    path("contracts/", views.contracts, name="contracts"),
    path("contracts/<uuid:public_id>/", include(_contract)),
]
