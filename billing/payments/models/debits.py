import gzip

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.models import Mandate
from billing.models import Bill
from foundation.append_only import append_only
from offers.models import Supplier


class DebitFile(models.Model):
    """A file for the bank, byte for byte. It is in the database so that it commits with its debits."""

    class Format(models.TextChoices):
        CBI = "cbi", "CBI 00.01.01"
        PAIN_008 = "pain008", "pain.008.001.08"

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="+", verbose_name=_("supplier"))
    message_id = models.CharField(_("message id"), max_length=35, unique=True)
    format = models.CharField(_("format"), max_length=7, choices=Format)
    created_at = models.DateTimeField(_("created"))
    count = models.PositiveIntegerField(_("debits"))
    total = models.DecimalField(_("total"), max_digits=14, decimal_places=2)
    gzipped = models.BinaryField()

    class Meta:
        verbose_name = _("direct debit file")
        verbose_name_plural = _("direct debit files")
        triggers = append_only()

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return f"{self.message_id}.xml"

    @property
    def content(self) -> bytes:
        return gzip.decompress(self.gzipped)


class Debit(models.Model):
    """One attempt to collect a bill, or an instalment of it. It reaches the ledger when it is settled."""

    class Status(models.TextChoices):
        SENT = "sent", _("With the bank")
        SETTLED = "settled", _("Collected")
        REJECTED = "rejected", _("Rejected")  # before any money moved
        RETURNED = "returned", _("Returned")

    FAILED = (Status.REJECTED, Status.RETURNED)

    file = models.ForeignKey(DebitFile, models.PROTECT, related_name="debits", verbose_name=_("file"))
    batch = models.CharField(_("batch"), max_length=35, db_collation="C", db_index=True)
    reference = models.CharField(_("reference"), max_length=35, db_collation="C", unique=True)
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="debits", verbose_name=_("bill"))
    mandate = models.ForeignKey(Mandate, models.PROTECT, related_name="debits", verbose_name=_("mandate"))
    amount = models.DecimalField(_("amount"), max_digits=11, decimal_places=2)
    collection_date = models.DateField(_("collection date"))
    status = models.CharField(_("status"), max_length=8, choices=Status)
    reason_code = models.CharField(_("reason code"), max_length=35, blank=True)
    failed_date = models.DateField(_("failed"), null=True, blank=True)
    retry_date = models.DateField(_("tried again from"), null=True, blank=True)

    class Meta:
        verbose_name = _("direct debit")
        verbose_name_plural = _("direct debits")
        indexes = [
            models.Index(fields=["status", "id"], condition=~Q(status="settled"), name="debit_not_settled"),
            models.Index(fields=["collection_date"], condition=Q(status="sent"), name="debit_with_the_bank"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["bill"], condition=Q(status="sent"), name="one_debit_at_a_time"),
            models.CheckConstraint(condition=Q(amount__gt=0), name="debit_is_above_zero"),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def has_failed(self) -> bool:
        return self.status in self.FAILED
