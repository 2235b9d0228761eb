import uuid

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Customer, Mandate
from foundation.addresses import PostalAddress
from foundation.choices import EVENTS, GAS_TERRITORIES, METERS, USES
from offers.models import OfferVersion, PaymentMethod, Supplier
from pricing.rules import Event
from pricing.supply import Meter
from subscriptions.models.contract import Contract

START_EVENTS = {event: name for event, name in EVENTS.items() if event != Event.TECHNICAL_REQUEST}


class Consent(models.TextChoices):
    """Each is optional and asked for by itself."""

    MARKETING = "marketing", _("Send me news of offers and services.")
    PROFILING = "profiling", _("Use my consumption to suggest offers that suit me.")
    PARTNERS = "partners", _("Share my contact details with partners for their own offers.")


class Application(PostalAddress):
    """What a customer signed for one point, as they typed it. The address is the point's.

    It touches no `SupplyPoint` or `Contract` until staff accept it, so it can neither reveal nor block one.
    """

    class Status(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("application", "Signed, being checked")
        ACCEPTED = "accepted", pgettext_lazy("application", "Accepted")
        REFUSED = "refused", pgettext_lazy("application", "Not accepted")
        WITHDRAWN = "withdrawn", pgettext_lazy("application", "Withdrawn")

    # The contract takes the same id, so the customer's link never changes.
    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    submission_id = models.UUIDField(editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="applications", verbose_name=_("customer")
    )
    version = models.ForeignKey(
        OfferVersion, models.PROTECT, related_name="+", verbose_name=_("offer version")
    )
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WAITING)
    signed_at = models.DateTimeField(_("signed"))
    start_event = models.CharField(_("kind of start"), max_length=14, choices=START_EVENTS)
    start_date = models.DateField("decorrenza")
    early_start = models.BooleanField(_("asked to start during the ripensamento"), default=False)

    code = models.CharField("POD/PDR", max_length=14, blank=True, db_index=True)
    use = models.CharField(_("use"), max_length=12, choices=USES)
    yearly_consumption = models.PositiveIntegerField(_("declared consumption a year"))
    power_kw = models.DecimalField(
        _("committed power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    meter = models.CharField(_("electricity meter"), max_length=6, choices=METERS, default=Meter.BANDS.value)
    hourly_price = models.BooleanField(_("hourly price option"), default=False)
    territory = models.CharField(_("gas territory"), max_length=40, choices=GAS_TERRITORIES, blank=True)

    payment_method = models.CharField(_("payment method"), max_length=8, choices=PaymentMethod)
    mandate = models.ForeignKey(
        Mandate, models.PROTECT, null=True, blank=True, related_name="applications", verbose_name=_("mandate")
    )
    e_bill = models.BooleanField(_("digital bill"), default=True)
    consents = ArrayField(
        models.CharField(max_length=9, choices=Consent), verbose_name=_("consents"), default=list, blank=True
    )
    extras = models.JSONField(_("other answers"), default=dict, blank=True, encoder=DjangoJSONEncoder)

    contract = models.OneToOneField(
        Contract,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="application",
        verbose_name=_("contract"),
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )

    class Meta:
        verbose_name = _("application")
        verbose_name_plural = _("applications")
        indexes = [models.Index(fields=["id"], condition=Q(status="waiting"), name="application_waiting")]
        constraints = [
            models.UniqueConstraint(fields=["submission_id", "version"], name="one_application_a_submission"),
            models.UniqueConstraint(
                fields=["customer", "code"],
                condition=Q(status="waiting") & ~Q(code=""),
                name="one_waiting_application_a_point",
            ),
            models.CheckConstraint(
                condition=~Q(code="") | Q(start_event="new_connection"),
                name="only_a_new_connection_lacks_a_code",
            ),
            models.CheckConstraint(
                condition=Q(status="accepted", contract__isnull=False)
                | (~Q(status="accepted") & Q(contract__isnull=True)),
                name="accepted_application_has_a_contract",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.code or self.address} · {self.customer}"

    def get_absolute_url(self) -> str:
        return reverse("subscriptions:contract", args=[self.public_id])

    @property
    def supplier(self) -> Supplier:
        return self.version.offer.supplier
