from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.models import Bill
from foundation.append_only import append_only
from foundation.formatting import number, short_date


class BankFile(models.Model):
    """A status report or a statement, as it was imported."""

    name = models.CharField(_("name"), max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64, unique=True)
    imported_at = models.DateTimeField(_("imported"))
    gzipped = models.BinaryField()

    class Meta:
        verbose_name = _("file from the bank")
        verbose_name_plural = _("files from the bank")
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class BankMovement(models.Model):
    """A transfer that came in, or anything in a bank file that staff must look at."""

    class Status(models.TextChoices):
        OPEN = "open", _("To match")
        MATCHED = "matched", _("Matched")
        DISMISSED = "dismissed", _("Dismissed")

    class Problem(models.TextChoices):
        NO_BILL = "no_bill", _("It names no bill")
        SEVERAL_CUSTOMERS = "several_customers", _("It names bills of several customers")
        OTHER_ACCOUNT = "other_account", _("It did not reach the account of the bill's supplier")
        MAYBE_REPEATED = "maybe_repeated", _("The bill already has a transfer of this amount on this day")
        NOT_EUROS = "not_euros", _("It is not in euros")
        UNKNOWN_DEBIT = "unknown_debit", _("It is about a debit or a file that is not known here")
        OTHER_AMOUNT = "other_amount", _("The amount is not the one that was asked for")
        WAS_COLLECTED = "was_collected", _("It refuses debits that count as collected")
        DUPLICATE = "duplicate", _("The bank calls it a duplicate: check whether the first was collected")
        REVERSAL = "reversal", _("It reverses an earlier movement")

    file = models.ForeignKey(BankFile, models.PROTECT, related_name="movements", verbose_name=_("file"))
    key = models.CharField(max_length=64, unique=True)
    booking_date = models.DateField(_("date"))
    # Above zero, money came in. None for a status report, which moves none.
    amount = models.DecimalField(_("amount"), max_digits=18, decimal_places=2, null=True)
    currency = models.CharField(_("currency"), max_length=3, blank=True)
    payer = models.TextField(_("payer"), blank=True)
    text = models.TextField(_("description"), blank=True)
    problem = models.CharField(_("problem"), max_length=17, choices=Problem, blank=True)
    status = models.CharField(_("status"), max_length=9, choices=Status)
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+", verbose_name=_("bill"))
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("resolved by")
    )

    class Meta:
        verbose_name = _("bank movement")
        verbose_name_plural = _("bank movements")
        indexes = [models.Index(fields=["status", "id"], name="movement_by_status")]
        constraints = [
            models.CheckConstraint(
                condition=Q(status="matched") ^ Q(bill__isnull=True), name="a_match_names_its_bill"
            )
        ]

    def __str__(self) -> str:
        return f"{self.booking_date} {self.text[:60]}"

    @property
    def summary(self) -> str:
        amount = "" if self.amount is None else f"{number(self.amount, 2)} {self.currency}"
        return " · ".join(filter(None, (short_date(self.booking_date), amount, self.payer, self.text)))

    @property
    def can_pay_a_bill(self) -> bool:
        return self.status == self.Status.OPEN and self.currency == "EUR" and (self.amount or 0) > 0
