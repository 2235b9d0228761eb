from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.append_only import append_only
from subscriptions.models import Contract


class Instalment(models.Model):
    """The Rata Fissa from a month on. Of two for the same month, the later one holds."""

    class Reason(models.TextChoices):
        START = "start", _("Start of the supply")
        ESTIMATE = "estimate", _("Estimate for next year")  # announced, never billed
        YEARLY = "yearly", _("Yearly update")
        COOLING_OFF = "cooling_off", _("New figures from the customer")
        SII = "sii", _("SII data at the start of the supply")
        DISTRIBUTOR = "distributor", _("The distributor's data")
        SUPERO = "supero", _("Ricalcolo per supero")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="instalments", verbose_name=_("contract")
    )
    first_month = models.DateField(_("from"))
    reason = models.CharField(_("reason"), max_length=11, choices=Reason)
    consumo_storico = models.DecimalField("Consumo Storico (kWh)", max_digits=12, decimal_places=0)
    cuscinetto = models.DecimalField(_("cuscinetto spread over the year"), max_digits=12, decimal_places=2)
    amount = models.DecimalField(_("instalment before VAT"), max_digits=12, decimal_places=2)
    amount_with_vat = models.DecimalField(_("instalment"), max_digits=12, decimal_places=2)
    rests_on_example = models.BooleanField(_("rests on example values"))
    decided_date = models.DateField(_("decided"))

    class Meta:
        verbose_name = "Rata Fissa"
        verbose_name_plural = "Rate Fisse"
        ordering = ["first_month", "id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.first_month:%Y-%m}: {self.amount_with_vat}"
