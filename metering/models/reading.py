from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from subscriptions.models import SupplyPoint


class ReadingKind(models.TextChoices):
    """From the most trusted to the least."""

    ACTUAL = "actual", _("Actual")
    SELF = "self", _("Self-reading")
    ESTIMATED = "estimated", _("Estimated")


class DistributorData(models.Model):
    """How far a piece of meter data is trusted, and where it came from."""

    kind = models.CharField(_("kind"), max_length=9, choices=ReadingKind, default=ReadingKind.ACTUAL)
    is_correction = models.BooleanField(_("is a correction"), default=False, editable=False)
    sent_at = models.DateTimeField(_("sent by the distributor"), null=True, editable=False)
    source = models.CharField(_("source"), max_length=100, blank=True, editable=False)

    class Meta:
        abstract = True


class Reading(DistributorData):
    """What a meter's registers showed at the end of a day: kWh, or m³ of gas."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="readings", db_index=False, verbose_name=_("supply point")
    )
    read_date = models.DateField(_("date"))
    total = models.DecimalField(_("total"), max_digits=13, decimal_places=3)
    f1 = models.DecimalField("F1", max_digits=13, decimal_places=3, null=True, blank=True)
    f2 = models.DecimalField("F2", max_digits=13, decimal_places=3, null=True, blank=True)
    f3 = models.DecimalField("F3", max_digits=13, decimal_places=3, null=True, blank=True)

    new_meter = models.BooleanField(
        _("first reading of a new meter"),
        default=False,
        help_text=_("Record the old meter's last reading too, on the same day."),
    )
    serial = models.CharField(_("meter serial number"), max_length=30, blank=True)
    digits = models.PositiveSmallIntegerField(
        _("digits of the register"),
        null=True,
        blank=True,
        help_text=_("Before the decimal comma. Needed only when the register starts again from zero."),
    )
    factor = models.DecimalField(
        _("multiplier"),
        max_digits=12,
        decimal_places=6,
        null=True,
        blank=True,
        help_text=_("K for electricity, C for gas. Empty: 1, or the point's coefficient C."),
    )
    converted = models.DecimalField(
        _("volume converter (Smc)"), max_digits=13, decimal_places=3, null=True, blank=True
    )

    class Meta:
        verbose_name = _("reading")
        verbose_name_plural = _("readings")
        indexes = [
            models.Index(fields=["kind", "id"], condition=~Q(kind="actual"), name="reading_not_actual")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["point", "read_date", "kind", "new_meter"], name="one_reading_a_day"
            ),
            models.CheckConstraint(
                condition=Q(total__gte=0, f1__gte=0, f2__gte=0, f3__gte=0, converted__gte=0, factor__gt=0),
                name="reading_is_not_negative",
                violation_error_message=_("A reading cannot be negative, and a multiplier is above zero."),
            ),
            models.CheckConstraint(
                condition=Q(f1=None, f2=None, f3=None)
                | Q(f1__isnull=False, f2__isnull=False, f3__isnull=False, total=F("f1") + F("f2") + F("f3")),
                name="reading_adds_up",
                violation_error_message=_("Give all three bands or none; the total is their sum."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.read_date}: {self.total}"
