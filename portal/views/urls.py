from django.urls import path

from portal.views import enquiries, home, profile

urlpatterns = [
    path("", home.home, name="home"),
    path("profile/", profile.profile, name="profile"),
    path("profile/details/<uuid:public_id>/", profile.contact_details, name="contact_details"),
    path("profile/messages/", enquiries.write, name="write"),
    path("profile/messages/<uuid:public_id>/", enquiries.enquiry, name="enquiry"),
    path("profile/data/", profile.my_data, name="my_data"),
    path("profile/close/", profile.close, name="close_account"),
]
