from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from foundation.addresses import PostalAddress
from foundation.choices import COMMODITIES, GAS_METER_CLASSES, GAS_TERRITORIES, METERS
from pricing.supply import STANDARD_PCS, GasMeterClass, Meter


class SupplyPoint(PostalAddress):
    """A POD or PDR, with what stays the same whoever holds its contract."""

    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    code = models.CharField("POD/PDR", max_length=14, unique=True)
    distributor_name = models.CharField(_("distributor"), max_length=70, blank=True)
    fault_phone = models.CharField(_("fault line"), max_length=20, blank=True)

    meter = models.CharField(_("electricity meter"), max_length=6, choices=METERS, default=Meter.BANDS.value)

    territory = models.CharField(_("gas territory"), max_length=40, choices=GAS_TERRITORIES, blank=True)
    mezzogiorno = models.BooleanField(_("in the former Cassa del Mezzogiorno area"), default=False)
    meter_class = models.CharField(
        _("gas meter class"), max_length=7, choices=GAS_METER_CLASSES, default=GasMeterClass.UP_TO_G6.value
    )
    c = models.DecimalField(_("coefficient C"), max_digits=8, decimal_places=6, default=Decimal(1))
    pcs = models.DecimalField("PCS (GJ/Smc)", max_digits=7, decimal_places=6, default=STANDARD_PCS)

    class Meta:
        verbose_name = _("supply point")
        verbose_name_plural = _("supply points")
        constraints = [
            models.CheckConstraint(
                condition=Q(commodity="electricity") | ~Q(territory=""),
                name="gas_point_has_a_territory",
                violation_error_message=_("A gas point needs its territory."),
            ),
            models.CheckConstraint(
                condition=Q(c__gt=0, pcs__gt=0),
                name="gas_coefficients_above_zero",
                violation_error_message=_("C and PCS must be above zero."),
            ),
        ]

    def __str__(self) -> str:
        return self.code
