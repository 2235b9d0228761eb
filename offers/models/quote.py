import uuid
from datetime import date, datetime, timedelta

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from foundation.choices import GAS_TERRITORIES, METERS, USES
from offers.models.offer import OfferVersion
from pricing.bands import ROME
from pricing.supply import AREA_OF_TERRITORY, ElectricitySupply, GasSupply, Meter, Supply, Use


class Quote(models.Model):
    """A promise of one version's terms, for the supply that a visitor described. It names no one."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    version = models.ForeignKey(
        OfferVersion, models.PROTECT, related_name="quotes", verbose_name=_("offer version")
    )
    use = models.CharField(_("use"), max_length=12, choices=USES)
    yearly_consumption = models.PositiveIntegerField(_("declared consumption a year"))
    power_kw = models.DecimalField(
        _("committed power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    meter = models.CharField(_("meter"), max_length=6, choices=METERS, blank=True)
    territory = models.CharField(_("territory"), max_length=40, choices=GAS_TERRITORIES, blank=True)
    issued_at = models.DateTimeField(_("issued on"))
    expires_at = models.DateTimeField(_("expires on"))

    class Meta:
        verbose_name = _("quote")
        verbose_name_plural = _("quotes")
        constraints = [
            models.CheckConstraint(
                condition=Q(expires_at__gt=F("issued_at")), name="quote_expires_after_issue"
            ),
            models.CheckConstraint(
                condition=Q(power_kw__isnull=False) ^ ~Q(territory=""), name="quote_is_for_one_commodity"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.version} · {self.public_id.hex[:8]}"

    @property
    def supply(self) -> Supply:
        if self.power_kw is None:
            area = AREA_OF_TERRITORY[self.territory]
            return GasSupply(use=Use(self.use), area=area, territory=self.territory)
        return ElectricitySupply(use=Use(self.use), power_kw=self.power_kw, meter=Meter(self.meter))

    @property
    def last_date(self) -> date:
        return self.expires_at.astimezone(ROME).date() - timedelta(days=1)

    def holds_at(self, instant: datetime) -> bool:
        return instant < self.expires_at
