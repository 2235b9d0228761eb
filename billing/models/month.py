from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.models.bill import Bill
from foundation.append_only import append_only
from metering.models import ReadingKind
from subscriptions.models import Contract


class RateSheet(models.Model):
    """The rates that priced a month, stored once under the hash of their content."""

    id = models.BigIntegerField(primary_key=True)
    lookups = ArrayField(models.TextField())
    answers = models.JSONField()  # for each lookup, the rates that it found

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.id)


class BilledMonthQuerySet(models.QuerySet["BilledMonth"]):
    def uncancelled(self) -> "BilledMonthQuerySet":
        return self.filter(bill__credit_note__isnull=True, follows__credit_note__isnull=True)

    def standing(self) -> "BilledMonthQuerySet":
        """For each month, the revision that the customer has been charged for."""
        later = BilledMonth.objects.uncancelled().filter(
            contract=models.OuterRef("contract"),
            month=models.OuterRef("month"),
            revision__gt=models.OuterRef("revision"),
        )
        return self.uncancelled().filter(~models.Exists(later))


class BilledMonth(models.Model):
    """One pricing of a contract's month. Its bill carries the difference from the revision before."""

    class Reason(models.TextChoices):
        FIRST = "first", _("First billing")
        READING = "reading", _("A reading replaced an estimate")
        CORRECTION = "correction", _("The meter data was corrected")
        CONTRACT = "contract", _("The contract's dates, terms or fees changed")
        ENTITLEMENT = "entitlement", _("The bonus sociale or the canone RAI changed")
        BRACKETS = "brackets", _("An earlier month moved the yearly brackets")
        RATES = "rates", _("An index or a regulated value was corrected")

    # None where a closed contract's month was priced again and nothing was owed either way.
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="months")
    # Then, the last bill to charge for the month: cancelling it cancels this revision too.
    follows = models.ForeignKey(
        Bill, models.PROTECT, null=True, related_name="+", db_constraint=False, db_index=False
    )
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="billed_months", db_index=False)
    month = models.DateField()
    revision = models.PositiveSmallIntegerField()
    reason = models.CharField(max_length=11, choices=Reason)
    # Both none for a month that turned out not to be supplied. See billing.inputs.
    inputs = models.JSONField(null=True)
    rate_sheet = models.ForeignKey(RateSheet, models.PROTECT, null=True, related_name="months")

    # For the whole month, not the difference.
    kind = models.CharField(max_length=9, choices=ReadingKind)
    quantity = models.DecimalField(max_digits=12, decimal_places=3)
    estimated_quantity = models.DecimalField(max_digits=12, decimal_places=3)
    used_in_supply_year = models.DecimalField(max_digits=12, decimal_places=3)  # before the month
    used_in_calendar_year = models.DecimalField(max_digits=12, decimal_places=3)

    objects = BilledMonthQuerySet.as_manager()

    class Meta:
        triggers = append_only()
        constraints = [
            models.UniqueConstraint(fields=["contract", "month", "revision"], name="month_billed_once")
        ]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} #{self.revision}"


class RicalcoloMark(models.Model):
    """The next bill must look at this month again, and at the later ones that it moves."""

    contract = models.ForeignKey(
        Contract, models.CASCADE, related_name="ricalcolo_marks", db_index=False, verbose_name=_("contract")
    )
    month = models.DateField(_("month"))

    class Meta:
        verbose_name = _("month awaiting ricalcolo")
        verbose_name_plural = _("months awaiting ricalcolo")
        constraints = [models.UniqueConstraint(fields=["contract", "month"], name="month_marked_once")]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
