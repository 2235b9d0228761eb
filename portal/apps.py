from django.apps import AppConfig
from django.core import checks

from portal.checks import services_are_real


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        checks.register(services_are_real, deploy=True)
