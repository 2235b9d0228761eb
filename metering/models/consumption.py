from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from metering.models.reading import ReadingKind
from subscriptions.models import Contract


class MonthlyConsumption(models.Model):
    """What meter data says of a month, in kWh or Smc. Days that it misses are estimated when billed."""

    contract = models.ForeignKey(
        Contract, models.CASCADE, related_name="consumption", db_index=False, verbose_name=_("contract")
    )
    month = models.DateField(_("month"))
    covered_days = models.PositiveSmallIntegerField(_("days with data"))
    kind = models.CharField(_("kind"), max_length=9, choices=ReadingKind)
    total = models.DecimalField(_("total"), max_digits=12, decimal_places=3)
    f1 = models.DecimalField("F1", max_digits=12, decimal_places=3, null=True, blank=True)
    f2 = models.DecimalField("F2", max_digits=12, decimal_places=3, null=True, blank=True)
    f3 = models.DecimalField("F3", max_digits=12, decimal_places=3, null=True, blank=True)
    peak = models.DecimalField(
        _("in Terna's peak hours"), max_digits=12, decimal_places=3, null=True, blank=True
    )
    # The readings that the bill prints: [{"date", "kind", "total", "bands": [F1, F2, F3] or null}]
    readings = models.JSONField(_("readings"), default=list, blank=True)

    class Meta:
        verbose_name = _("monthly consumption")
        verbose_name_plural = _("monthly consumption")
        constraints = [
            models.UniqueConstraint(fields=["contract", "month"], name="one_consumption_a_month"),
            models.CheckConstraint(
                condition=Q(
                    month__day=1, covered_days__gte=1, total__gte=0, total=F("f1") + F("f2") + F("f3")
                ),
                name="consumption_adds_up",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}: {self.total}"
