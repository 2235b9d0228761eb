from importlib import import_module

from django.contrib.admin import apps


class StaffAdminConfig(apps.AdminConfig):
    default_site = "portal.staff.site.StaffSite"

    def ready(self) -> None:
        super().ready()
        # These replace what other apps have registered, so they come last.
        import_module("portal.staff.access_admin")
        import_module("portal.staff.customer_admin")
