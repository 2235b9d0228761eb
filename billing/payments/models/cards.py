import uuid

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from accounts.models import SavedCard
from billing.models import Bill
from subscriptions.models import Contract


class CardPayment(models.Model):
    """One attempt, stored before the gateway is called. While it is pending nothing else collects the bill.

    Lock its row before the contract's, never after.
    """

    class Status(models.TextChoices):
        PENDING = "pending", _("In progress")
        SUCCEEDED = "succeeded", _("Collected")
        FAILED = "failed", _("Declined")
        ABANDONED = "abandoned", _("Abandoned")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    bill = models.ForeignKey(Bill, models.PROTECT, related_name="card_payments", verbose_name=_("bill"))
    # None when the customer pays on the gateway's page.
    card = models.ForeignKey(
        SavedCard, models.PROTECT, null=True, related_name="+", verbose_name=_("saved card")
    )
    amount = models.DecimalField(_("amount"), max_digits=11, decimal_places=2)
    created_at = models.DateTimeField(_("created"))
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.PENDING)
    page_id = models.CharField(max_length=255, blank=True)
    page_url = models.TextField(blank=True)
    charge_id = models.CharField(_("id at the gateway"), max_length=255, blank=True, db_index=True)
    failure_code = models.CharField(_("reason code"), max_length=100, blank=True)
    retry_date = models.DateField(_("tried again from"), null=True, blank=True)
    taken_back = models.DecimalField(_("refunded or disputed"), max_digits=11, decimal_places=2, default=0)
    # How often `taken_back` has changed, which makes each change's ledger key.
    revision = models.PositiveSmallIntegerField(default=0)

    class Meta:
        verbose_name = _("card payment")
        verbose_name_plural = _("card payments")
        constraints = [
            models.UniqueConstraint(
                fields=["bill"], condition=Q(status="pending"), name="one_card_payment_at_a_time"
            ),
            models.CheckConstraint(
                condition=Q(amount__gt=0, taken_back__gte=0, taken_back__lte=F("amount")),
                name="card_payment_amounts",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.bill} {self.amount}"

    @property
    def has_failed(self) -> bool:
        return bool(self.taken_back) or (self.status == self.Status.FAILED and self.card_id is not None)


class CardSetup(models.Model):
    """A visit to the gateway's page to save a card for a contract."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    page_id = models.CharField(max_length=255)
    created_at = models.DateTimeField()
    is_finished = models.BooleanField(default=False)
    is_overruled = models.BooleanField(db_default=False)  # the customer chose another method meanwhile

    def __str__(self) -> str:
        return str(self.public_id)
