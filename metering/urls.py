from django.urls import path

from metering import views

app_name = "metering"
urlpatterns = [path("contracts/<uuid:public_id>/reading/", views.self_reading, name="self_reading")]
