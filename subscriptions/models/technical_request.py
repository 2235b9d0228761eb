from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from subscriptions.models.contract import Contract, FeeEvent


class TechnicalRequest(models.Model):
    """Work that the customer asks of the distributor through the supplier."""

    class Kind(models.TextChoices):
        POWER = "power", _("Change of committed power")
        MOVE_METER = "move_meter", _("Moving the meter")
        CHECK_METER = "check_meter", _("Checking the meter")
        OTHER = "other", _("Other work")

    class Status(models.TextChoices):
        OPEN = "open", pgettext_lazy("technical request", "Open")
        DONE = "done", pgettext_lazy("technical request", "Done")
        DECLINED = "declined", pgettext_lazy("technical request", "Declined")

    contract = models.ForeignKey(
        Contract, models.CASCADE, related_name="technical_requests", verbose_name=_("contract")
    )
    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    power_kw = models.DecimalField(
        _("new committed power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    details = models.TextField(_("details"), max_length=1000, blank=True)
    requested_at = models.DateTimeField(_("requested"))
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.OPEN)
    fee_event = models.OneToOneField(
        FeeEvent, models.SET_NULL, null=True, blank=True, related_name="+", editable=False
    )
    # Months that began before a change of power are billed on the power that it replaced.
    done_date = models.DateField(null=True, blank=True, editable=False)
    replaced_power_kw = models.DecimalField(max_digits=6, decimal_places=2, null=True, editable=False)
    replaced_available_kw = models.DecimalField(max_digits=6, decimal_places=2, null=True, editable=False)

    class Meta:
        verbose_name = _("technical request")
        verbose_name_plural = _("technical requests")
        constraints = [
            models.UniqueConstraint(
                fields=["contract", "kind"], condition=Q(status="open"), name="one_open_request_of_a_kind"
            ),
            models.CheckConstraint(
                condition=~Q(kind="power") | Q(power_kw__isnull=False, power_kw__gt=0),
                name="power_request_has_a_power",
            ),
        ]

    def __str__(self) -> str:
        return str(self.get_kind_display())
