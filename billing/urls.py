from django.urls import include, path

from billing.views import bills, supply

app_name = "billing"

_supply = [
    path("", supply.consumption, name="supply_consumption"),
    path("best-offer/", supply.best_offer, name="best_offer"),
    path("prices-ahead/", supply.prices, name="prices_ahead"),
    path("cuscinetto/", supply.cuscinetto, name="cuscinetto"),
]
urlpatterns = [
    path("bills/", bills.bills, name="bills"),
    path("bills/<int:year>.zip", bills.year_as_zip, name="year_zip"),
    path("bills/<int:year>.xlsx", bills.year_as_spreadsheet, name="year_spreadsheet"),
    path("bills/<uuid:public_id>/", bills.bill, name="bill"),
    path("bills/<uuid:public_id>/why/", bills.why, name="why_changed"),
    path("consumption/", supply.first_supply, name="consumption"),
    path("consumption/<uuid:public_id>/", include(_supply)),
]
