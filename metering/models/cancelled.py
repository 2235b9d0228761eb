from django.db import models
from django.utils.translation import gettext_lazy as _

from subscriptions.models import SupplyPoint


class CancelledDay(models.Model):
    """The distributor withdrew a day's curve, or its readings. Kept so that an older file cannot undo it."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="+", db_index=False, verbose_name=_("supply point")
    )
    day = models.DateField(_("day"))
    of_curve = models.BooleanField()
    sent_at = models.DateTimeField(_("sent by the distributor"), null=True)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["point", "day", "of_curve"], name="one_cancellation_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.point} {self.day}"
