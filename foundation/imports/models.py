import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.imports.importers import IMPORTERS, Importer


def _stored_name(_upload: Any, _name: str) -> str:
    return f"imports/{uuid.uuid4()}"


class Import(models.Model):
    """A file uploaded in the admin, kept with its preview or its result."""

    class Status(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        PREVIEW = "preview", _("Awaiting confirmation")
        IMPORTING = "importing", _("Being imported")
        DONE = "done", _("Imported")
        REFUSED = "refused", _("File refused")
        DISCARDED = "discarded", _("Discarded")

    AT_WORK = (Status.CHECKING, Status.IMPORTING)

    kind = models.CharField(_("kind"), max_length=20)
    file = models.FileField(_("file"), upload_to=_stored_name)
    name = models.CharField(_("file name"), max_length=255)
    supply_code = models.CharField("POD/PDR", max_length=14, blank=True)
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.CHECKING)
    outcome = models.JSONField(default=dict, blank=True)
    language = models.CharField(_("language"), max_length=10)
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("uploaded by")
    )
    uploaded_at = models.DateTimeField(_("uploaded"))
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("confirmed by"),
    )
    queued_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("file import")
        verbose_name_plural = _("file imports")
        default_permissions = ()  # each importer asks for those of what it writes

    def __str__(self) -> str:
        return self.name

    @property
    def importer(self) -> Importer:
        return IMPORTERS[self.kind]

    @property
    def has_changes(self) -> bool:
        return any(self.outcome.get(count) for count in ("new", "changed", "removed"))
