from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from pricing.periods import month_of
from pricing.rates import RateKey
from subscriptions.models import Contract


class BillRun(models.Model):
    month = models.DateField(_("through month"))
    is_preview = models.BooleanField(_("preview"), default=False)
    started_at = models.DateTimeField(_("started"))
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("started by")
    )
    finished_at = models.DateTimeField(_("finished"), null=True)

    class Meta:
        verbose_name = _("bill run")
        verbose_name_plural = _("bill runs")

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} #{self.pk}"


class RunChunk(models.Model):
    """Contracts billed in one transaction, which also marks the chunk done."""

    run = models.ForeignKey(BillRun, models.CASCADE, related_name="chunks")
    contract_ids = ArrayField(models.BigIntegerField())
    is_done = models.BooleanField(default=False)
    issued = models.PositiveIntegerField(default=0)
    held = models.PositiveIntegerField(default=0)
    total = models.DecimalField(max_digits=16, decimal_places=2, default=0)
    held_by_reason = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.run_id}/{self.pk}"


class Hold(models.Model):
    """Why a contract's bill was not issued. It goes when a run issues the bill."""

    class Kind(models.TextChoices):
        MISSING_RATE = "missing_rate", _("Missing value")
        MISSING_CONSUMPTION = "missing_consumption", _("Missing consumption")
        EXAMPLE = "example", _("Example value")
        ANOMALOUS = "anomalous", _("Anomalous amount")
        BROKEN = "broken", _("Contract problem")

    contract = models.OneToOneField(Contract, models.CASCADE, related_name="hold", verbose_name=_("contract"))
    kind = models.CharField(_("kind"), max_length=19, choices=Kind)
    detail = models.TextField(_("detail"), blank=True)
    run_month = models.DateField(_("run"))
    month = models.DateField(_("month"), null=True, blank=True)  # that lacks the value or the consumption
    rate = ArrayField(models.TextField(blank=True), null=True, blank=True)
    total = models.DecimalField(_("total"), max_digits=24, decimal_places=2, null=True, blank=True)
    # A release is for the total that was reviewed: a different one is held again.
    released_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("released by"),
    )

    class Meta:
        verbose_name = _("held bill")
        verbose_name_plural = _("held bills")

    def __str__(self) -> str:
        return self.reason

    @property
    def rate_key(self) -> RateKey | None:
        return RateKey(*self.rate) if self.rate else None

    @property
    def reason(self) -> str:
        values = {"rate": self.rate_key, "month": self.month and month_of(self.month), "detail": self.detail}
        texts: dict[str, str] = {
            self.Kind.MISSING_RATE: gettext("No value for %(rate)s in %(month)s."),
            self.Kind.MISSING_CONSUMPTION: gettext(
                "No meter data for %(month)s, and no history or declared consumption to estimate from."
            ),
            self.Kind.EXAMPLE: gettext("The bill would rest on an example value: %(detail)s."),
            self.Kind.ANOMALOUS: gettext("The total is far above the usual and needs a review."),
            self.Kind.BROKEN: gettext("The contract cannot be priced: %(detail)s."),
        }
        return texts[self.kind] % values
