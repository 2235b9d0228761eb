from django.urls import path

from billing.documents import views

app_name = "documents"
urlpatterns = [
    path("bills/<uuid:public_id>/pdf/", views.download_bill, name="bill_pdf"),
    path("bills/<uuid:public_id>/details/", views.show_details, name="bill_details"),
    path("bills/<uuid:public_id>/details/pdf/", views.download_details, name="bill_details_pdf"),
]
