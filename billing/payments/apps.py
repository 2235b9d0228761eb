from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class PaymentsConfig(AppConfig):
    name = "billing.payments"
    verbose_name = _("Payments")

    def ready(self) -> None:
        import_module("billing.payments.receivers")
        import_module("billing.payments.bank.importer")
