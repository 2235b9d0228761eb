from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from metering.models.reading import DistributorData
from subscriptions.models import SupplyPoint


class StatedConsumption(DistributorData):
    """kWh that the distributor states for a period without readings, as after a meter fault."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="stated", db_index=False, verbose_name=_("supply point")
    )
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    total = models.DecimalField(_("total"), max_digits=12, decimal_places=3)
    f1 = models.DecimalField("F1", max_digits=12, decimal_places=3, null=True, blank=True)
    f2 = models.DecimalField("F2", max_digits=12, decimal_places=3, null=True, blank=True)
    f3 = models.DecimalField("F3", max_digits=12, decimal_places=3, null=True, blank=True)

    class Meta:
        verbose_name = _("stated consumption")
        verbose_name_plural = _("stated consumption")
        constraints = [
            models.UniqueConstraint(fields=["point", "last_date"], name="one_stated_consumption_a_day"),
            models.CheckConstraint(
                condition=Q(first_date__lte=F("last_date"), total__gte=0, total=F("f1") + F("f2") + F("f3")),
                name="stated_consumption_adds_up",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.first_date} – {self.last_date}: {self.total}"
