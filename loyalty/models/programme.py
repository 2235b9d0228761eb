"""The Greeners rule book, which staff edit."""

import uuid

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from foundation.dated import Dated
from loyalty.models.base import MaybeExample, ProgrammeQuerySet, Worded

_WORTH_COINS = _("Give at least one coin.")


class Level(MaybeExample):
    name = models.CharField(_("name"), max_length=30)
    missions_needed = models.PositiveSmallIntegerField(_("missions needed"), unique=True)

    objects = ProgrammeQuerySet.as_manager()

    class Meta:
        verbose_name = _("level")
        verbose_name_plural = _("levels")
        ordering = ["missions_needed"]

    def __str__(self) -> str:
        return self.name


class Mission(Worded, MaybeExample, Dated):
    class Trigger(models.TextChoices):
        E_BILL = "e_bill", _("Has a digital bill")
        DIRECT_DEBIT = "direct_debit", _("Pays by direct debit")
        SELF_READING = "self_reading", _("Sends a self-reading")
        PAID_ON_TIME = "paid_on_time", _("Pays a bill on time")
        ANNIVERSARY = "anniversary", _("Reaches a contract anniversary")
        USED_LESS = "used_less", _("Uses less than in the same month last year")
        OUT_OF_F1 = "out_of_f1", _("Has a lower share in F1 than the month before")
        FOOTPRINT = "footprint", _("Answers the footprint questionnaire")
        REFERRAL = "referral", _("Brings a friend")
        MANUAL = "manual", _("Confirmed by staff")

    class Per(models.TextChoices):
        EVER = "ever", _("In all")
        YEAR = "year", _("In a calendar year")
        MONTH = "month", _("In a calendar month")

    trigger = models.CharField(_("completed when the member"), max_length=12, choices=Trigger)
    coins = models.PositiveIntegerField("Green Coins", validators=[MaxValueValidator(1_000_000)])
    max_times = models.PositiveSmallIntegerField(
        _("most times"), null=True, blank=True, default=1, help_text=_("Empty: no limit.")
    )
    per = models.CharField(_("times are counted"), max_length=5, choices=Per, default=Per.EVER)
    margin_percent = models.PositiveSmallIntegerField(
        _("least improvement (%)"),
        default=0,
        validators=[MaxValueValidator(100)],
        help_text=_("For consumption missions: percent less a day, or points off the share in F1."),
    )

    objects = ProgrammeQuerySet.as_manager()

    class Meta(Dated.Meta):
        verbose_name = _("mission")
        verbose_name_plural = _("missions")
        ordering = ["pk"]
        constraints = [
            *Dated.Meta.constraints,
            models.CheckConstraint(
                condition=Q(coins__gt=0), name="mission_earns_coins", violation_error_message=_WORTH_COINS
            ),
        ]


class Reward(Worded, MaybeExample, Dated):
    class Kind(models.TextChoices):
        GOODS = "goods", pgettext_lazy("reward", "Goods")
        EXPERIENCE = "experience", pgettext_lazy("reward", "Experience")
        DONATION = "donation", _("Donation")
        BILL_CREDIT = "bill_credit", pgettext_lazy("reward", "Bill credit")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    coins = models.PositiveIntegerField("Green Coins", validators=[MaxValueValidator(1_000_000)])
    credit = models.DecimalField(
        _("credit (€)"), max_digits=6, decimal_places=2, default=0, help_text=_("Only for a bill credit.")
    )
    stock = models.PositiveIntegerField(
        _("stock"), null=True, blank=True, help_text=_("Counting those already taken. Empty: no limit.")
    )
    taken = models.PositiveIntegerField(pgettext_lazy("reward", "taken"), default=0, editable=False)

    objects = ProgrammeQuerySet.as_manager()

    class Meta(Dated.Meta):
        verbose_name = _("reward")
        verbose_name_plural = _("rewards")
        ordering = ["coins", "pk"]
        constraints = [
            *Dated.Meta.constraints,
            models.CheckConstraint(
                condition=Q(coins__gt=0), name="reward_costs_coins", violation_error_message=_WORTH_COINS
            ),
            models.CheckConstraint(condition=Q(taken__lte=F("stock")), name="reward_within_stock"),
            models.CheckConstraint(
                condition=Q(kind="bill_credit", credit__gt=0) | (~Q(kind="bill_credit") & Q(credit=0)),
                name="only_a_credit_has_an_amount",
                violation_error_message=_("A bill credit needs an amount, and other rewards have none."),
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("loyalty:reward", args=[self.public_id])

    def clean(self) -> None:
        if self.stock is not None and self.stock < self.taken:
            raise ValidationError(
                {"stock": _("Members have already taken %(count)s.") % {"count": self.taken}}
            )

    @property
    def left(self) -> int | None:
        return None if self.stock is None else self.stock - self.taken
