from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Customer
from billing.models import Adjustment, Bill
from foundation.append_only import append_only
from loyalty.models.programme import Mission, Reward
from subscriptions.models import Contract


class MemberQuerySet(models.QuerySet["Member"]):
    def current(self) -> "MemberQuerySet":
        return self.filter(left_at=None, user__isnull=False)

    def locked(self) -> "MemberQuerySet":
        """In order of id, so that two callers cannot deadlock."""
        return self.order_by("pk").select_for_update(no_key=True, of=["self"])


class Member(models.Model):
    """A login's place in Greeners, shared by all its contracts. It outlives leaving, so nothing pays twice."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="greener", verbose_name=_("login")
    )
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="+", verbose_name=_("customer"))
    joined_at = models.DateTimeField(_("joined"))
    left_at = models.DateTimeField(pgettext_lazy("membership", "left"), null=True, blank=True)
    footprint = models.JSONField(default=dict, editable=False)
    footprint_date = models.DateField(null=True, editable=False)
    # The last warning: what remains of the coins earned before one day expires on the other.
    expiring_before_date = models.DateField(null=True, editable=False)
    expiry_date = models.DateField(null=True, editable=False)

    objects = MemberQuerySet.as_manager()

    class Meta:
        verbose_name = _("Greeners member")
        verbose_name_plural = _("Greeners members")

    def __str__(self) -> str:
        return str(self.customer)


class Consent(models.Model):
    member = models.ForeignKey(Member, models.PROTECT, related_name="consents")
    recorded_at = models.DateTimeField(_("date"))
    is_given = models.BooleanField(_("consent given"))
    wording = models.TextField(_("wording"), blank=True)

    class Meta:
        verbose_name = _("Greeners consent")
        verbose_name_plural = _("Greeners consents")
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.recorded_at:%Y-%m-%d}"


class Completion(models.Model):
    """A mission done once. `event` names what did it, so that the same event cannot do it again."""

    member = models.ForeignKey(Member, models.PROTECT, related_name="completions", verbose_name=_("member"))
    mission = models.ForeignKey(Mission, models.PROTECT, related_name="+", verbose_name=_("mission"))
    event = models.CharField(_("event"), max_length=100)
    event_date = models.DateField(_("date"))
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+", editable=False)
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="+", editable=False)
    coins = models.PositiveIntegerField("Green Coins")
    # The mission's at the time, against which corrected meter data is judged.
    margin_percent = models.PositiveSmallIntegerField(default=0, editable=False)
    earned_at = models.DateTimeField(editable=False)
    is_reversed = models.BooleanField(_("coins taken back"), default=False)
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("confirmed by")
    )

    class Meta:
        verbose_name = _("completed mission")
        verbose_name_plural = _("completed missions")
        constraints = [
            models.UniqueConstraint(
                fields=["member", "mission", "event"], condition=Q(is_reversed=False), name="event_pays_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.mission} ({self.event_date})"


class Redemption(models.Model):
    class Status(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("reward", "Being prepared")
        FULFILLED = "fulfilled", pgettext_lazy("reward", "Fulfilled")
        CREDITED = "credited", pgettext_lazy("reward", "Bill credit")  # billing takes it from here
        CANCELLED = "cancelled", pgettext_lazy("reward", "Cancelled")

    # Derived from the request, so that a request sent twice is one redemption.
    public_id = models.UUIDField(unique=True, editable=False)
    member = models.ForeignKey(Member, models.PROTECT, related_name="redemptions", verbose_name=_("member"))
    reward = models.ForeignKey(Reward, models.PROTECT, related_name="redemptions", verbose_name=_("reward"))
    coins = models.PositiveIntegerField("Green Coins")
    status = models.CharField(_("status"), max_length=9, choices=Status)
    address = models.TextField(_("delivery address"), blank=True)
    adjustment = models.OneToOneField(
        Adjustment, models.SET_NULL, null=True, related_name="+", verbose_name=_("credit on the bill")
    )
    note = models.CharField(_("note for the member"), max_length=200, blank=True)
    redeemed_at = models.DateTimeField(_("redeemed"))
    closed_at = models.DateTimeField(_("fulfilled or cancelled"), null=True)

    class Meta:
        verbose_name = _("redeemed reward")
        verbose_name_plural = _("redeemed rewards")

    def __str__(self) -> str:
        return str(self.reward)

    @property
    def bill(self) -> Bill | None:
        return self.adjustment.bill if self.adjustment else None

    @property
    def can_be_cancelled(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.CREDITED) and self.bill is None


class CoinEntry(models.Model):
    """A movement of coins. A member's balance is the sum of theirs."""

    class Kind(models.TextChoices):
        EARNED = "earned", _("Mission completed")
        PAYMENT_RETURNED = "returned", _("Taken back: the payment was returned")
        CONTRACT_WITHDRAWN = "withdrawn", _("Taken back: the contract was withdrawn")
        DATA_CORRECTED = "corrected", _("Taken back: the meter data was corrected")
        REVOKED = "revoked", _("Taken back: confirmed by mistake")
        SPENT = "spent", _("Reward redeemed")
        REFUNDED = "refunded", _("Reward cancelled")
        EXPIRED = "expired", _("Coins expired")
        FORFEITED = "forfeited", _("Given up on leaving Greeners")

    member = models.ForeignKey(Member, models.PROTECT, related_name="entries", verbose_name=_("member"))
    kind = models.CharField(_("reason"), max_length=9, choices=Kind)
    coins = models.IntegerField("Green Coins")
    entry_date = models.DateField(_("date"))
    key = models.CharField(_("idempotency key"), max_length=100, db_collation="C", unique=True)
    completion = models.ForeignKey(
        Completion, models.PROTECT, null=True, related_name="entries", editable=False
    )
    redemption = models.ForeignKey(
        Redemption, models.PROTECT, null=True, related_name="entries", editable=False
    )

    class Meta:
        verbose_name = _("coin movement")
        verbose_name_plural = _("coin movements")
        triggers = append_only()
        constraints = [
            models.CheckConstraint(
                condition=~Q(coins=0) & (Q(kind__in=["earned", "refunded"]) ^ Q(coins__lt=0)),
                name="coins_move_as_their_reason_says",
            )
        ]

    def __str__(self) -> str:
        return f"{self.coins:+}"

    @property
    def subject(self) -> Mission | Reward | None:
        if self.completion:
            return self.completion.mission
        return self.redemption.reward if self.redemption else None
