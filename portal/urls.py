from django.contrib import admin
from django.urls import include, path

from accounts.pages import never_cached

urlpatterns = [
    path("", include("portal.views.urls")),
    path("", include("accounts.urls")),
    path("", include("offers.urls")),
    path("", include("subscriptions.urls")),
    path("", include("metering.urls")),
    path("", include("billing.urls")),
    path("", include("billing.documents.urls")),
    path("", include("billing.payments.urls")),
    path("", include("loyalty.urls")),
    path("api/v1/", include("portal.api.urls")),
    never_cached(path("accounts/", include("allauth.urls"))),
    path("admin/", admin.site.urls),
]
