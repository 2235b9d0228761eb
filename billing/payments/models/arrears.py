from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.contrib.postgres.constraints import ExclusionConstraint
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from billing.models import Bill, OpenBill
from foundation.choices import RATE_STATUSES
from foundation.ranges import overlapping_days
from pricing.money import cents
from pricing.periods import Period, add_months
from pricing.rates import Status
from subscriptions.models import Contract


class Payable(NamedTuple):
    due_date: date
    amount: Decimal


class Receivable(OpenBill):
    class Meta:
        proxy = True
        verbose_name = _("unpaid bill")
        verbose_name_plural = _("unpaid bills")


class ContractInCredit(Contract):
    class Meta:
        proxy = True
        verbose_name = _("contract in credit")
        verbose_name_plural = _("contracts in credit")


class ReferenceRate(models.Model):
    """The ECB's reference rate. Days that no row covers bear no interest."""

    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    percent = models.DecimalField(
        _("rate a year (%)"),
        max_digits=5,
        decimal_places=3,
        validators=[MinValueValidator(-5), MaxValueValidator(25)],
    )
    status = models.CharField(
        _("status"), max_length=11, choices=RATE_STATUSES, default=Status.PUBLISHED.value
    )
    source = models.CharField(_("source"), max_length=100)

    class Meta:
        verbose_name = _("ECB rate")
        verbose_name_plural = _("ECB rates")
        ordering = ["first_date"]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_date__lte=F("last_date")),
                name="reference_rate_dates_in_order",
                violation_error_message=_("The last day cannot come before the first."),
            ),
            ExclusionConstraint(
                name="one_reference_rate_at_a_time",
                expressions=[overlapping_days("first_date", "last_date", end_included=True)],
                condition=Q(first_date__lte=F("last_date")),
                violation_error_message=_("Another value already covers some of these days."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.percent}% ({self.period})"

    @property
    def period(self) -> Period:
        return Period.through(self.first_date, self.last_date)


class Reminder(models.Model):
    bill = models.OneToOneField(Bill, models.PROTECT, related_name="reminder")
    sent_date = models.DateField()

    def __str__(self) -> str:
        return str(self.bill)


class FormalNotice(models.Model):
    """A costituzione in mora. It waits for staff, and gets its dates and its letter when they issue it."""

    class Channel(models.TextChoices):
        PEC = "pec", "PEC"
        POST = "post", _("Registered post")

    bill = models.OneToOneField(Bill, models.PROTECT, related_name="formal_notice", verbose_name=_("bill"))
    proposed_date = models.DateField(_("proposed"))
    channel = models.CharField(_("sent by"), max_length=4, choices=Channel, blank=True)
    sent_date = models.DateField(_("sent on"), null=True, blank=True)
    received_date = models.DateField(_("received on"), null=True, blank=True)
    amount = models.DecimalField(_("amount"), max_digits=14, decimal_places=2, null=True)
    pay_by_date = models.DateField(_("last day to pay"), null=True)
    reduction_date = models.DateField(_("earliest request for a power reduction"), null=True)
    suspension_date = models.DateField(_("earliest request for a suspension"), null=True)
    pdf = models.BinaryField(default=b"")

    class Meta:
        verbose_name = _("formal notice")
        verbose_name_plural = _("formal notices")

    def __str__(self) -> str:
        return str(self.bill)


class InstalmentPlan(models.Model):
    """What was owed on a bill, in equal parts."""

    class Status(models.TextChoices):
        REQUESTED = "requested", _("Awaiting an answer")
        GRANTED = "granted", _("Granted")
        REFUSED = "refused", _("Not granted")
        BROKEN = "broken", _("Ended by a missed instalment")

    bill = models.OneToOneField(Bill, models.PROTECT, related_name="plan", verbose_name=_("bill"))
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.REQUESTED)
    requested_date = models.DateField(_("requested"))
    count = models.PositiveSmallIntegerField(_("instalments"))
    months_apart = models.PositiveSmallIntegerField(_("months apart"))
    amount = models.DecimalField(_("amount"), max_digits=14, decimal_places=2)
    decided_date = models.DateField(_("decided"), null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("decided by")
    )
    first_due_date = models.DateField(_("first instalment"))

    class Meta:
        verbose_name = _("instalment plan")
        verbose_name_plural = _("instalment plans")
        constraints = [models.CheckConstraint(condition=Q(count__gte=2, amount__gt=0), name="plan_has_parts")]

    def __str__(self) -> str:
        return str(self.bill)

    @property
    def instalments(self) -> list[Payable]:
        """They differ by a cent at most, and add up to the amount."""
        so_far = [cents(self.amount * part / self.count) for part in range(self.count + 1)]
        return [
            Payable(
                add_months(self.first_due_date, part * self.months_apart), so_far[part + 1] - so_far[part]
            )
            for part in range(self.count)
        ]

    def unpaid(self, owed: Decimal) -> list[Payable]:
        """Payments clear the earliest instalments, so what is owed is the last ones."""
        first, *later = self.instalments
        parts = []
        for due_date, amount in reversed(later):
            parts.append(Payable(due_date, min(amount, owed)))
            owed -= parts[-1].amount
        return [part for part in [Payable(first.due_date, owed), *reversed(parts)] if part.amount > 0]
