from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from metering.models.reading import DistributorData
from subscriptions.models import SupplyPoint


class DailyCurve(DistributorData):
    """A day's quarter-hours in one row, with their sums by band in kWh."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="curves", db_index=False, verbose_name=_("supply point")
    )
    day = models.DateField(_("day"))
    watt_hours = ArrayField(models.IntegerField(), verbose_name="Wh")  # by time elapsed since midnight
    f1 = models.DecimalField("F1", max_digits=12, decimal_places=3)
    f2 = models.DecimalField("F2", max_digits=12, decimal_places=3)
    f3 = models.DecimalField("F3", max_digits=12, decimal_places=3)

    class Meta:
        verbose_name = _("load curve")
        verbose_name_plural = _("load curves")
        constraints = [
            models.UniqueConstraint(fields=["point", "day"], name="one_curve_a_day"),
            models.CheckConstraint(
                condition=Q(watt_hours__len__in=[92, 96, 100], f1__gte=0, f2__gte=0, f3__gte=0),
                name="curve_is_a_whole_day",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.day}: {self.f1 + self.f2 + self.f3}"
