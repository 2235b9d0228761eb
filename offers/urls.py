from django.urls import path

from offers.views import catalogue, simulator

app_name = "offers"
urlpatterns = [
    path("offers/", catalogue.offer_list, name="list"),
    path("offers/<slug:slug>/", catalogue.offer_detail, name="detail"),
    path("offers/<slug:slug>/comparison/", catalogue.sheet_page, name="comparison_sheet"),
    path("offers/<slug:slug>/comparison.pdf", catalogue.sheet_pdf, name="comparison_sheet_pdf"),
    path("offers/<slug:slug>/quote/", simulator.ask_for_quote, name="quote"),
    path("simulator/", simulator.simulator, name="simulator"),
]
