from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from pricing.rates import Index


class ForwardPrice(models.Model):
    """What staff expect an index to be in a month. It feeds estimates, and never a bill."""

    index = models.CharField(_("index"), max_length=3, choices={each.value: each.value for each in Index})
    month = models.DateField(_("month"))
    value = models.DecimalField(
        _("value"), max_digits=9, decimal_places=6, help_text=_("In €/kWh or €/Smc, for all hours.")
    )
    source = models.CharField(_("source"), max_length=100, help_text=_("The publisher. Customers see it."))

    class Meta:
        verbose_name = _("forward price")
        verbose_name_plural = _("forward curve")
        ordering = ["index", "month"]
        constraints = [
            models.UniqueConstraint(fields=["index", "month"], name="one_forward_price_a_month"),
            models.CheckConstraint(
                condition=Q(month__day=1),
                name="forward_month_is_its_first_day",
                violation_error_message=_("Give the month as its first day."),
            ),
            models.CheckConstraint(
                condition=Q(value__gte=0, value__lt=5),
                name="forward_price_is_per_unit",
                violation_error_message=_("Give a price from 0 to 5 €/kWh or €/Smc, not in €/MWh."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.index} {self.month:%Y-%m}"
