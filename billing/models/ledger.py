import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.models.bill import Bill
from foundation.append_only import append_only
from subscriptions.models import Contract

_KEEP_OPEN_BILLS = pgtrigger.Trigger(
    name="keep_open_bills",
    level=pgtrigger.Statement,
    when=pgtrigger.After,
    operation=pgtrigger.Insert,
    referencing=pgtrigger.Referencing(new="posted"),
    declare=[("cleared", "bigint[]")],
    func="""
        WITH changed AS (
            INSERT INTO billing_openbill AS earlier (bill_id, owed)
            SELECT bill_id, sum(amount) FROM posted WHERE bill_id IS NOT NULL GROUP BY bill_id
            ON CONFLICT (bill_id) DO UPDATE SET owed = earlier.owed + excluded.owed
            RETURNING bill_id, owed
        )
        SELECT array_agg(bill_id) INTO cleared FROM changed WHERE owed = 0;
        IF cleared IS NOT NULL THEN
            DELETE FROM billing_openbill WHERE bill_id = ANY(cleared);
        END IF;
        RETURN NULL;
    """,
)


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
        WRITE_OFF = "write_off", _("Written off")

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
        triggers = [*append_only(), _KEEP_OPEN_BILLS]
        indexes = [
            models.Index(
                fields=["kind", "id"], condition=~Q(kind__in=["bill", "payment"]), name="unusual_entry"
            ),
            models.Index(fields=["contract"], condition=Q(bill__isnull=True), name="unused_credit"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.amount}"


class OpenBill(models.Model):
    """The bills whose entries do not add up to zero. Only the ledger's trigger writes here."""

    # The entries already check this key.
    bill = models.OneToOneField(
        Bill,
        models.DO_NOTHING,
        primary_key=True,
        db_constraint=False,
        related_name="open",
        verbose_name=_("bill"),
    )
    owed = models.DecimalField(_("still owed"), max_digits=14, decimal_places=2)

    def __str__(self) -> str:
        return str(self.bill)
