import uuid
from datetime import date

from django.contrib.postgres.constraints import ExclusionConstraint
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer, Mandate
from foundation.choices import EVENTS, TAX_CLASSES, USES
from foundation.ranges import overlapping_days, same_id
from offers.models import OfferVersion, PaymentMethod, Supplier
from pricing.periods import Period, add_months, months_between
from pricing.rules import Condition
from pricing.supply import Supply, Use
from subscriptions.describe_supply import conditions_of, supply_of
from subscriptions.durations import end_of_terms
from subscriptions.models.supply_point import SupplyPoint

_ENDS_AFTER_IT_STARTS = Q(end_date__isnull=True) | Q(end_date__gt=F("start_date"))


class Contract(models.Model):
    """One supplier's supply to one point. Its row is the lock for whatever bills it or moves its money."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Awaiting activation")
        ACTIVE = "active", _("Active")
        ENDED = "ended", _("Ended")
        CANCELLED = "cancelled", _("Cancelled")  # never supplied

    class EndReason(models.TextChoices):
        CLOSURE = "closure", _("Recesso by the customer")
        SWITCH_OUT = "switch_out", _("Moved to another supplier or holder")
        SUPPLIER = "supplier", _("Recesso by the supplier")
        WITHDRAWAL = "withdrawal", _("Ripensamento")

    SUPPLIED = (Status.ACTIVE, Status.ENDED)
    LIVE = (Status.PENDING, Status.ACTIVE)

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="contracts", verbose_name=_("customer")
    )
    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="contracts", verbose_name=_("supply point")
    )
    supplier = models.ForeignKey(
        Supplier, models.PROTECT, related_name="contracts", verbose_name=_("supplier")
    )
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.PENDING)
    signed_at = models.DateTimeField(_("signed"), null=True, blank=True)
    start_date = models.DateField(_("first day of supply"))
    end_date = models.DateField(_("first day without supply"), null=True, blank=True)
    end_reason = models.CharField(_("why it ends"), max_length=10, choices=EndReason, blank=True)
    awaits_distributor = models.BooleanField(_("starts when the distributor opens the meter"), default=False)
    replaces = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="successors", verbose_name=_("replaces")
    )
    # When the daily task next has something to do. Empty until it has looked at the latest change.
    review_date = models.DateField(null=True, blank=True, editable=False)

    use = models.CharField(_("use"), max_length=12, choices=USES, default=Use.RESIDENT.value)
    power_kw = models.DecimalField(
        _("committed power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    available_kw = models.DecimalField(
        _("available power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    excise_class = models.CharField(
        _("excise class"),
        max_length=12,
        choices=TAX_CLASSES,
        blank=True,
        help_text=_("Empty: as the use implies."),
    )
    vat_class = models.CharField(
        _("VAT class"),
        max_length=12,
        choices=TAX_CLASSES,
        blank=True,
        help_text=_("Empty: as the use implies."),
    )
    yearly_consumption = models.PositiveIntegerField(_("declared consumption a year"), null=True, blank=True)

    payment_method = models.CharField(_("payment method"), max_length=8, choices=PaymentMethod)
    mandate = models.ForeignKey(
        Mandate, models.PROTECT, null=True, blank=True, related_name="contracts", verbose_name=_("mandate")
    )
    e_bill = models.BooleanField(_("digital bill"), default=True)
    hourly_price = models.BooleanField(_("hourly price option"), default=False)

    # For a contract taken over from another system, which billed it up to this day.
    first_billed_date = models.DateField(_("first day to bill"), null=True, blank=True)
    opening_supply_year_volume = models.DecimalField(
        _("used so far in the supply year"), max_digits=12, decimal_places=3, default=0
    )
    opening_calendar_year_volume = models.DecimalField(
        _("used so far in the calendar year"), max_digits=12, decimal_places=3, default=0
    )

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
        indexes = [
            models.Index(
                fields=["review_date"],
                condition=Q(status__in=["pending", "active"]),
                name="contract_to_review",
            )
        ]
        constraints = [
            models.CheckConstraint(
                condition=_ENDS_AFTER_IT_STARTS,
                name="contract_ends_after_it_starts",
                violation_error_message=_("The supply must end after it starts."),
            ),
            ExclusionConstraint(
                name="one_contract_at_a_time",
                expressions=[same_id("point"), overlapping_days("start_date", "end_date")],
                condition=~Q(status="cancelled") & _ENDS_AFTER_IT_STARTS,
                violation_error_message=_("The point has another contract on some of these days."),
            ),
            models.CheckConstraint(
                condition=Q(first_billed_date__day=1, first_billed_date__gte=F("start_date")),
                name="takeover_on_the_first_of_a_month",
                violation_error_message=_("Billing is taken over on the 1st of a month of supply."),
            ),
            models.CheckConstraint(
                condition=Q(hourly_price=False) | Q(power_kw__isnull=False, power_kw__gte=55),
                name="hourly_price_from_55_kw",
                violation_error_message=_("The hourly price needs 55 kW or more."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.point} · {self.customer}"

    def get_absolute_url(self) -> str:
        return reverse("subscriptions:contract", args=[self.public_id])

    @property
    def period(self) -> Period:
        return Period(self.start_date, self.end_date or date.max)

    @property
    def billed_from_date(self) -> date:
        return self.first_billed_date or self.start_date

    @property
    def supply(self) -> Supply:
        return supply_of(self, self.point)

    @property
    def conditions(self) -> frozenset[Condition]:
        return conditions_of(self)


class ContractTerms(models.Model):
    """The offer version that prices a stretch of a contract. Stretches leave no gap; the last is open."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="terms", verbose_name=_("contract"))
    version = models.ForeignKey(
        OfferVersion, models.PROTECT, related_name="+", verbose_name=_("offer version")
    )
    start_date = models.DateField(_("first day"))
    end_date = models.DateField(_("first day after"), null=True, blank=True)
    counted_from_date = models.DateField(_("supply months count from"))
    with_discounts = models.BooleanField(_("with discounts"), default=True)
    duration_from_date = models.DateField(
        _("duration counts from"), null=True, blank=True, help_text=_("Empty: from the first day.")
    )

    class Meta:
        verbose_name = _("contract terms")
        verbose_name_plural = _("contract terms")
        ordering = ["start_date"]
        constraints = [
            models.CheckConstraint(
                condition=_ENDS_AFTER_IT_STARTS & Q(counted_from_date__lte=F("start_date")),
                name="terms_dates_in_order",
            ),
            ExclusionConstraint(
                name="one_set_of_terms_at_a_time",
                expressions=[same_id("contract"), overlapping_days("start_date", "end_date")],
                condition=_ENDS_AFTER_IT_STARTS,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.version} ({self.start_date})"

    @property
    def period(self) -> Period:
        return Period(self.start_date, self.end_date or date.max)

    @property
    def began_date(self) -> date:
        return self.duration_from_date or self.start_date

    def supply_month_on(self, day: date) -> int:
        start = self.counted_from_date
        months = months_between(start, day)
        return months + (add_months(start, months) <= day)

    def expiry_after(self, day: date) -> date | None:
        return end_of_terms(self.version, self.began_date, day)

    def end_after(self, day: date) -> date | None:
        """The expiry or, if sooner, the start of the next terms."""
        return min(filter(None, [self.expiry_after(day), self.end_date]), default=None)


class FeeEvent(models.Model):
    """Something that the offer may charge for. One dated before the supply goes on the first bill."""

    contract = models.ForeignKey(
        Contract, models.CASCADE, related_name="fee_events", verbose_name=_("contract")
    )
    event = models.CharField(_("event"), max_length=17, choices=EVENTS)
    event_date = models.DateField(_("date"))
    distributor_fee = models.DecimalField(
        _("distributor's fee, before VAT"), max_digits=8, decimal_places=2, null=True, blank=True
    )

    class Meta:
        verbose_name = _("one-off event")
        verbose_name_plural = _("one-off events")

    def __str__(self) -> str:
        return f"{self.get_event_display()} ({self.event_date})"
