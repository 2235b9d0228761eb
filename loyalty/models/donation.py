from datetime import date

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from foundation.append_only import append_only
from loyalty.models.base import MaybeExample, ProgrammeQuerySet, Worded
from offers.models import Supplier
from subscriptions.models import Contract


class Association(Worded, MaybeExample):
    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="+", verbose_name=_("supplier"))
    tax_code = models.CharField("codice fiscale", max_length=16, blank=True)
    iban = models.CharField("IBAN", max_length=42, blank=True)
    is_listed = models.BooleanField(
        _("open to new choices"), default=True, help_text=_("Customers who chose it earlier keep it.")
    )
    is_fallback = models.BooleanField(
        _("fall-back charity"),
        default=False,
        help_text=_("Gets what never reaches the threshold, and the share of customers who chose nobody."),
    )

    objects = ProgrammeQuerySet.as_manager()

    class Meta:
        verbose_name = _("association")
        verbose_name_plural = _("associations")
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["supplier"],
                condition=Q(is_fallback=True),
                name="one_fallback_a_supplier",
                violation_error_message=_("The supplier already has a fall-back charity."),
            )
        ]


class Pledge(models.Model):
    """The association that a contract's bills count for, from a calendar year on."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="pledges", db_index=False)
    association = models.ForeignKey(Association, models.PROTECT, related_name="+")
    first_year = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["first_year"]
        constraints = [models.UniqueConstraint(fields=["contract", "first_year"], name="one_pledge_a_year")]

    def __str__(self) -> str:
        return f"{self.association} ({self.first_year})"


class Statement(models.Model):
    """An association's closed year. Only its payout is added later."""

    association = models.ForeignKey(
        Association, models.PROTECT, related_name="statements", db_index=False, verbose_name=_("association")
    )
    year = models.PositiveSmallIntegerField(_("year"))
    carried_in = models.DecimalField(_("brought forward"), max_digits=12, decimal_places=2)
    accrued = models.DecimalField(_("accrued in the year"), max_digits=12, decimal_places=2)
    payable = models.DecimalField(_("to pay out"), max_digits=12, decimal_places=2)
    carried_out = models.DecimalField(_("carried forward"), max_digits=12, decimal_places=2)
    beneficiary = models.ForeignKey(
        Association, models.PROTECT, null=True, related_name="+", verbose_name=_("beneficiary")
    )
    paid_date = models.DateField(_("paid out on"), null=True)
    reference = models.CharField(_("transfer reference"), max_length=140, blank=True)
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("recorded by")
    )

    class Meta:
        verbose_name = _("donation statement")
        verbose_name_plural = _("donation statements")
        constraints = [
            models.UniqueConstraint(fields=["association", "year"], name="one_statement_a_year"),
            models.CheckConstraint(
                condition=Q(carried_out=F("carried_in") + F("accrued") - F("payable")),
                name="statement_adds_up",
            ),
            models.CheckConstraint(
                condition=Q(payable=0, beneficiary=None, paid_date=None)
                | Q(payable__gt=0, beneficiary__isnull=False),
                name="payout_has_a_beneficiary",
            ),
        ]
        triggers = [
            pgtrigger.Protect(name="statement_stays", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="figures_are_frozen", exclude=["paid_date", "reference", "recorded_by"]),
        ]

    def __str__(self) -> str:
        return f"{self.association} {self.year}"

    @property
    def due_date(self) -> date:
        return date(self.year + 1, 6, 30)


class Contribution(models.Model):
    """A contract's part in a statement."""

    statement = models.ForeignKey(
        Statement, models.PROTECT, related_name="contributions", verbose_name=_("donation statement")
    )
    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="contributions", db_index=False, verbose_name=_("contract")
    )
    turnover = models.DecimalField(_("billed before taxes"), max_digits=14, decimal_places=2)
    amount = models.DecimalField(_("amount"), max_digits=12, decimal_places=2)

    class Meta:
        verbose_name = _("contribution to an association")
        verbose_name_plural = _("contributions to associations")
        triggers = append_only()
        constraints = [models.UniqueConstraint(fields=["contract", "statement"], name="contributes_once")]

    def __str__(self) -> str:
        return str(self.amount)
