from decimal import Decimal
from typing import Any, Self

from django.contrib.postgres.constraints import ExclusionConstraint
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from foundation.choices import COMMODITIES, GAS_AREAS, GAS_METER_CLASSES, RATE_STATUSES
from foundation.dated import dates_in_order
from foundation.formatting import number
from foundation.ranges import overlapping_days, overlapping_numbers, same_text
from pricing.periods import Period, month_of
from pricing.rates import Index, Rate, RateKey, Status
from tariffs import names


class SourcedValue(models.Model):
    value = models.DecimalField(_("value"), max_digits=14, decimal_places=7)
    status = models.CharField(
        _("status"), max_length=11, choices=RATE_STATUSES, default=Status.PUBLISHED.value
    )
    source = models.CharField(_("source"), max_length=100, help_text=_("The publisher. Customers see it."))
    note = models.CharField(_("note"), max_length=250, blank=True)

    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.title}, {names.days(self.period)}"

    @property
    def key(self) -> RateKey:
        raise NotImplementedError

    @property
    def period(self) -> Period:
        raise NotImplementedError

    @property
    def label(self) -> str:
        return names.rate_name(self.key)

    @property
    def details(self) -> str:
        return names.whom_for(self.key)

    @property
    def title(self) -> str:
        return f"{self.label} {self.details}".strip()

    @property
    def unit(self) -> str:
        return ""

    def altered_copy(self, **changes: object) -> Self:
        """An unsaved value like this one."""
        values = {each.attname: getattr(self, each.attname) for each in self._meta.concrete_fields}
        return type(self)(**values | {"id": None} | changes)

    def as_rate(self) -> Rate:
        return Rate(self.key, self.period, _plain(self.value), status=Status(self.status), source=self.source)


class IndexValue(SourcedValue):
    """A month's mean, in €/kWh or €/Smc."""

    index = models.CharField(_("index"), max_length=3, choices={each.value: each.value for each in Index})
    band = models.CharField(
        _("band"), max_length=2, blank=True, choices={str(band): str(band) for band in Index.PUN.bands}
    )
    month = models.DateField(_("month"))

    class Meta:
        verbose_name = _("index value")
        verbose_name_plural = _("index values")
        constraints = [
            models.UniqueConstraint(fields=["index", "band", "month"], name="one_index_value_a_month"),
            models.CheckConstraint(
                condition=Q(month__day=1),
                name="index_month_is_its_first_day",
                violation_error_message=_("Give the month as its first day."),
            ),
            models.CheckConstraint(
                condition=Q(index="PUN") ^ Q(band=""),
                name="only_pun_has_bands",
                violation_error_message=_("The PUN needs a band; the other indices have none."),
            ),
        ]

    @property
    def key(self) -> RateKey:
        return RateKey(self.index, band=self.band)

    @property
    def period(self) -> Period:
        return month_of(self.month)

    @property
    def unit(self) -> str:
        return "€/Smc" if self.index == Index.PSV else "€/kWh"


class DatedValue(SourcedValue):
    name = models.CharField(_("name"), max_length=40)
    customer_class = models.CharField(_("customer class"), max_length=30, blank=True)
    low = models.DecimalField(_("bracket from"), max_digits=9, decimal_places=0, default=0)
    high = models.DecimalField(_("bracket to"), max_digits=9, decimal_places=0, null=True, blank=True)
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))

    class Meta:
        abstract = True

    @property
    def period(self) -> Period:
        return Period.through(self.first_date, self.last_date)

    @property
    def bracket(self) -> str:
        if self.high is None:
            return f"> {number(self.low)}" if self.low else ""
        return f"{number(self.low)}–{number(self.high)}"

    @property
    def details(self) -> str:
        return " · ".join(filter(None, [super().details, self.bracket]))

    def as_rate(self) -> Rate:
        return super().as_rate()._replace(low=Decimal(self.low), high=self.high)


def _one_value_at_a_time(table: str, *key_fields: str) -> list[Any]:
    return [
        dates_in_order(f"{table}_dates_in_order"),
        models.CheckConstraint(
            condition=Q(low__gte=0) & (Q(high__isnull=True) | Q(high__gt=F("low"))),
            name=f"{table}_bracket_in_order",
            violation_error_message=_("A bracket must end above where it starts."),
        ),
        ExclusionConstraint(
            name=f"{table}_does_not_overlap",
            expressions=[
                same_text("name", "customer_class", *key_fields),
                overlapping_days("first_date", "last_date", end_included=True),
                overlapping_numbers("low", "high"),
            ],
            condition=Q(first_date__lte=F("last_date")) & (Q(high__isnull=True) | Q(high__gt=F("low"))),
            violation_error_message=_("Another value already covers some of these days."),
        ),
    ]


class Component(DatedValue):
    """A regulated charge. Empty class, area and meter fields mean everyone."""

    class Basis(models.TextChoices):
        ENERGY = "energy", "€/kWh"
        VOLUME = "volume", "€/Smc"
        FIXED = "fixed", _("€/year")
        POWER = "power", _("€/kW/year")
        RATIO = "ratio", _("ratio")

    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    basis = models.CharField(_("basis"), max_length=6, choices=Basis)
    territory = models.CharField(_("tariff area"), max_length=30, blank=True, choices=GAS_AREAS)
    meter_class = models.CharField(_("meter class"), max_length=7, blank=True, choices=GAS_METER_CLASSES)

    class Meta:
        verbose_name = _("regulated component")
        verbose_name_plural = _("regulated components")
        constraints = _one_value_at_a_time("component", "basis", "territory", "meter_class")

    @property
    def key(self) -> RateKey:
        return RateKey(self.name, self.basis, self.customer_class, self.territory, self.meter_class)

    @property
    def unit(self) -> str:
        return self.get_basis_display()


class Tax(DatedValue):
    """A tax rate or threshold, or an amount set by law: the canone RAI and the bonus sociale."""

    territory = models.CharField(_("territory"), max_length=40, blank=True)

    class Meta:
        verbose_name = _("tax")
        verbose_name_plural = _("taxes")
        constraints = _one_value_at_a_time("tax", "territory")

    @property
    def key(self) -> RateKey:
        return RateKey(self.name, customer_class=self.customer_class, territory=self.territory)

    @property
    def unit(self) -> str:
        return names.tax_unit(self.name)


TABLES: tuple[Any, ...] = (IndexValue, Component, Tax)


def _plain(value: Decimal) -> Decimal:
    """Without the zeros that the column pads it with."""
    return Decimal(format(value.normalize(), "f"))
