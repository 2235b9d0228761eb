"""The routes under /api/v1/, in the order of the docs."""

from django.urls import path, re_path

from accounts.api import customers, login, me, two_factor
from billing.api import bills, explanations, supply
from billing.payments.api import methods, paying
from loyalty.api import donations, greeners, referrals, rewards
from metering import api as readings
from offers.api import catalogue, simulator
from portal.api import account, docs, enquiries, home
from subscriptions.api import changes, contracts, sign_up

app_name = "api"

_MODULES = (
    *(login, me, two_factor, customers, account, home),
    *(bills, explanations, paying, methods, supply, readings),
    *(contracts, changes, catalogue, simulator, sign_up),
    *(greeners, rewards, referrals, donations, enquiries),
)

urlpatterns = [
    *(route for module in _MODULES for route in module.routes.urls),
    path("schema/", docs.Schema.as_view(), name="schema"),
    path("docs/", docs.page, name="docs"),
    re_path("", docs.Unknown.as_view(), name="unknown"),
]
