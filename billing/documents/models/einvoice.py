import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.models import Bill


class EInvoiceBatch(models.Model):
    created_at = models.DateTimeField(_("created"))
    # Empty until its files have left: written to a folder, or downloaded.
    exported_at = models.DateTimeField(_("exported"), null=True, blank=True)

    class Meta:
        verbose_name = _("batch of e-invoices")
        verbose_name_plural = _("batches of e-invoices")

    def __str__(self) -> str:
        return f"FatturaPA {self.pk}"


class EInvoice(models.Model):
    """A FatturaPA file, byte for byte. Its name comes from its id, which the database never gives twice."""

    batch = models.ForeignKey(
        EInvoiceBatch, models.PROTECT, related_name="invoices", verbose_name=_("batch of e-invoices")
    )
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="einvoices", verbose_name=_("bill"))
    file_name = models.CharField(_("file name"), max_length=40, db_collation="C", unique=True)
    xml = models.BinaryField()
    is_rejected = models.BooleanField(_("rejected by the SdI"), default=False)

    class Meta:
        verbose_name = _("e-invoice")
        verbose_name_plural = _("e-invoices")
        indexes = [
            models.Index(fields=["id"], condition=models.Q(is_rejected=True), name="rejected_einvoice")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["bill"], condition=Q(is_rejected=False), name="one_standing_einvoice_a_bill"
            )
        ]
        triggers = [
            pgtrigger.Protect(name="file_is_kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="file_is_frozen", fields=["batch", "bill", "file_name", "xml"]),
        ]

    def __str__(self) -> str:
        return self.file_name
