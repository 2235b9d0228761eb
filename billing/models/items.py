"""What a bill carries beside energy."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.models.bill import Bill
from foundation.dated import Dated, one_at_a_time
from subscriptions.models import Contract


class Adjustment(models.Model):
    """A charge or a credit that waits for the contract's next bill."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="adjustments", verbose_name=_("contract")
    )
    amount = models.DecimalField(
        _("amount"), max_digits=10, decimal_places=2, help_text=_("Before VAT. A credit is below zero.")
    )
    bears_vat = models.BooleanField(
        _("subject to VAT"), default=True, help_text=_("Indemnities and late interest are not.")
    )
    reason = models.CharField(_("reason"), max_length=200, help_text=_("Printed on the bill."))
    key = models.CharField(_("idempotency key"), max_length=200, unique=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("created by"),
    )
    bill = models.ForeignKey(
        Bill, models.PROTECT, null=True, blank=True, related_name="adjustments", verbose_name=_("bill")
    )

    class Meta:
        verbose_name = _("manual charge or credit")
        verbose_name_plural = _("manual charges and credits")
        constraints = [
            models.CheckConstraint(
                condition=~Q(amount=0) & ~Q(reason=""),
                name="adjustment_has_amount_and_reason",
                violation_error_message=_("Give an amount other than zero, and a reason."),
            )
        ]

    def __str__(self) -> str:
        return self.reason


class _DatedItem(Dated):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="+", verbose_name=_("contract"))

    class Meta:
        abstract = True
        constraints = [
            *Dated.Meta.constraints,
            one_at_a_time(
                "contract",
                name="%(class)s_does_not_overlap",
                message=_("Another value already covers some of these days."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.first_date} – {self.last_date or ''}"


class BonusEntitlement(_DatedItem):
    """The days for which the SII grants the bonus sociale."""

    household_size = models.PositiveSmallIntegerField(
        _("people in the household"), null=True, blank=True, help_text=_("Sets the amount for electricity.")
    )
    daily_amount = models.DecimalField(
        _("amount a day"),
        max_digits=8,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("Needed for gas. For electricity it replaces the amount by household size."),
    )

    class Meta(_DatedItem.Meta):
        verbose_name = "bonus sociale"
        verbose_name_plural = "bonus sociali"
        constraints = [
            *_DatedItem.Meta.constraints,
            models.CheckConstraint(
                condition=Q(household_size__isnull=False, household_size__gt=0, daily_amount__isnull=True)
                | Q(daily_amount__isnull=False, daily_amount__gt=0),
                name="bonus_has_an_amount",
                violation_error_message=_("Give the household's size or an amount a day."),
            ),
        ]


class CanoneCharge(_DatedItem):
    """Acquirente Unico's word that a supply pays the canone RAI, for each 1st of a month in these dates."""

    instalment = models.DecimalField(
        _("instalment"),
        max_digits=6,
        decimal_places=2,
        null=True,
        blank=True,
        help_text=_(
            "Only for a supply that joins during the year. Empty: the standard one, January to October."
        ),
    )

    class Meta(_DatedItem.Meta):
        verbose_name = "canone RAI"
        verbose_name_plural = "canoni RAI"
