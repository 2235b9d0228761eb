from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.models.bill import Bill
from foundation.append_only import append_only
from subscriptions.models import Contract


class LedgerEntry(models.Model):
    """A movement on a contract's account, written under the contract's row lock.

    Above zero the customer owes more. A bill's entries add up to what is still owed on it, and those with
    no bill to the customer's unused credit.
    """

    class Kind(models.TextChoices):
        BILL = "bill", _("Bill")
        CREDIT_NOTE = "credit_note", _("Credit note")
        OFFSET = "offset", _("Credit offset")  # always a pair that adds up to zero
        PAYMENT = "payment", _("Payment")
        RETURN = "return", _("Payment returned")
        REFUND = "refund", _("Refund")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="ledger", verbose_name=_("contract"))
    bill = models.ForeignKey(
        Bill, models.PROTECT, null=True, blank=True, related_name="entries", verbose_name=_("bill")
    )
    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    amount = models.DecimalField(_("amount"), max_digits=14, decimal_places=2)
    entry_date = models.DateField(_("date"))
    key = models.CharField(_("idempotency key"), max_length=200, db_collation="C", unique=True)
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("ledger entry")
        verbose_name_plural = _("ledger entries")
        triggers = append_only()
        indexes = [models.Index(fields=["contract"], condition=Q(bill__isnull=True), name="unused_credit")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.amount}"
