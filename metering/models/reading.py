from django.db import models
from django.utils.translation import gettext_lazy as _

from subscriptions.models import SupplyPoint


class ReadingKind(models.TextChoices):
    """From the most trusted to the least."""

    ACTUAL = "actual", _("Actual")
    SELF = "self", _("Self-reading")
    ESTIMATED = "estimated", _("Estimated")


class Reading(models.Model):
    """What a meter's registers showed at the end of a day: kWh, or m³ of gas."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="readings", verbose_name=_("supply point")
    )
    read_date = models.DateField(_("date"))
    kind = models.CharField(_("kind"), max_length=9, choices=ReadingKind, default=ReadingKind.ACTUAL)
    total = models.DecimalField(_("total"), max_digits=13, decimal_places=3)
    f1 = models.DecimalField("F1", max_digits=13, decimal_places=3, null=True, blank=True)
    f2 = models.DecimalField("F2", max_digits=13, decimal_places=3, null=True, blank=True)
    f3 = models.DecimalField("F3", max_digits=13, decimal_places=3, null=True, blank=True)

    class Meta:
        verbose_name = _("reading")
        verbose_name_plural = _("readings")
        constraints = [
            models.UniqueConstraint(fields=["point", "read_date", "kind"], name="one_reading_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.read_date}: {self.total}"
