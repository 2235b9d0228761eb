import secrets
import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models.customer import Customer


def new_reference() -> str:
    return f"LUC{secrets.token_hex(10).upper()}"


class Mandate(models.Model):
    """A customer's SEPA Direct Debit authorisation to one creditor."""

    class Status(models.TextChoices):
        ACTIVE = "active", _("Active")
        SUSPENDED = "suspended", _("Suspended")
        REVOKED = "revoked", _("Revoked")
        LAPSED = "lapsed", _("Lapsed")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="mandates", verbose_name=_("customer")
    )
    creditor_id = models.CharField(_("creditor identifier"), max_length=35)
    reference = models.CharField(_("reference"), max_length=35, unique=True, default=new_reference)
    holder_name = models.CharField(_("account holder"), max_length=140)
    iban = models.CharField("IBAN", max_length=34)
    bic = models.CharField("BIC", max_length=11, blank=True)
    signed_at = models.DateTimeField(_("signed"))
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.ACTIVE)
    stopped_date = models.DateField(_("stopped"), null=True, blank=True)
    last_presented_date = models.DateField(_("last presented"), null=True, blank=True)

    class Meta:
        verbose_name = _("mandate")
        verbose_name_plural = _("mandates")

    def __str__(self) -> str:
        return self.reference

    @property
    def is_active(self) -> bool:
        return self.status == self.Status.ACTIVE

    @property
    def masked_iban(self) -> str:
        return f"{self.iban[:2]}•• •••• {self.iban[-4:]}"
