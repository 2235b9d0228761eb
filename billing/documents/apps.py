from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DocumentsConfig(AppConfig):
    name = "billing.documents"
    verbose_name = _("Bill documents")

    def ready(self) -> None:
        from billing.documents import receivers  # noqa: F401
