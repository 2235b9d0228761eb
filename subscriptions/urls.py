from django.urls import include, path

from subscriptions.views import changes, contracts
from subscriptions.wizard import code_fields
from subscriptions.wizard import views as wizard

app_name = "subscriptions"

_contract = [
    path("", contracts.contract, name="contract"),
    path("documents/<uuid:event_id>/", contracts.document, name="document"),
    path("ripensamento/<uuid:signed_id>/", changes.withdrawal, name="withdrawal"),
    path("recesso/", changes.recesso, name="recesso"),
    path("technical-request/", changes.technical_request, name="technical_request"),
    path("offers/", changes.choose_offer, name="choose_offer"),
    path("offers/<slug:slug>/<int:number>/", changes.change_offer, name="change_offer"),
    path("delivery/", changes.delivery, name="delivery"),
    path("consents/", changes.consents, name="consents"),
]
urlpatterns = [
    path("sign-up/<slug:slug>/", wizard.start, name="sign_up"),
    path("sign-up/<slug:slug>/<slug:name>/", wizard.step, name="sign_up_step"),
    path("check-code/<slug:kind>/", code_fields.check_code, name="check_code"),
    path("contracts/", contracts.contracts, name="contracts"),
    path("contracts/<uuid:public_id>/", include(_contract)),
]
