from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.choices import COMMODITIES


class StartRule(models.Model):
    """A commodity's decorrenza where the offer has none of its own. Without a row, the defaults hold."""

    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES, unique=True)
    cutoff_day = models.PositiveSmallIntegerField(
        _("last day of the month to request a switch"),
        default=10,
        validators=[MinValueValidator(1), MaxValueValidator(31)],
        help_text=_("A switch requested by this day starts on the next 1st; a later one, a month after."),
    )
    switch_days = models.PositiveSmallIntegerField(
        _("days for a switch on any day"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
        help_text=_("Fill this in to start switches this long after the request, whatever the day."),
    )
    opening_days = models.PositiveSmallIntegerField(
        _("days for a subentro or new connection"),
        default=7,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
        help_text=_("Your own estimate. The supply starts when the distributor opens the meter."),
    )

    class Meta:
        verbose_name = _("default decorrenza")
        verbose_name_plural = _("default decorrenze")

    def __str__(self) -> str:
        return str(self.get_commodity_display())
