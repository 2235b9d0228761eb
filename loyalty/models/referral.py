from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from foundation.dated import Dated, one_at_a_time
from loyalty.models.base import MaybeExample, ProgrammeQuerySet
from offers.models import Supplier
from subscriptions.models import Contract


class Campaign(MaybeExample, Dated):
    """What a supplier gives for the sign-ups made between two dates."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="+", verbose_name=_("supplier"))
    referrer_credit = models.DecimalField(_("credit for who invites (€)"), max_digits=6, decimal_places=2)
    friend_credit = models.DecimalField(_("credit for the friend (€)"), max_digits=6, decimal_places=2)

    objects = ProgrammeQuerySet.as_manager()

    class Meta(Dated.Meta):
        verbose_name = _("Sconto Amico campaign")
        verbose_name_plural = _("Sconto Amico campaigns")
        constraints = [
            *Dated.Meta.constraints,
            models.CheckConstraint(
                condition=Q(referrer_credit__gt=0, friend_credit__gt=0),
                name="campaign_credits_both_sides",
                violation_error_message=_("Both credits must be above zero."),
            ),
            one_at_a_time(
                "supplier",
                name="one_campaign_at_a_time",
                message=_("The supplier has another campaign on some of these days."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.supplier} {self.first_date}"


class ReferralCode(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    code = models.CharField(max_length=8, unique=True)

    def __str__(self) -> str:
        return self.code

    @property
    def link(self) -> str:
        return settings.SITE_URL.rstrip("/") + reverse("loyalty:invitation", args=[self.code])


class Share(NamedTuple):
    """Where a referral stands for one of its two sides."""

    label: str
    credit: Decimal | None  # none if nothing is coming


class Referral(models.Model):
    """A contract signed with someone's code, and the credits that its campaign promised then."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting for the supply and the end of the ripensamento")
        CREDITED = "credited", pgettext_lazy("referral", "Credited")
        WITHDRAWN = "withdrawn", _("No credit: the contract did not go ahead")
        ONESELF = "oneself", _("No credit: the code is the holder's own")
        NOT_NEW = "not_new", _("No credit: already a customer of the supplier")

    code = models.ForeignKey(ReferralCode, models.PROTECT, related_name="referrals", verbose_name=_("code"))
    contract = models.OneToOneField(
        Contract, models.PROTECT, related_name="referral", verbose_name=_("friend's contract")
    )
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="+", verbose_name=_("campaign"))
    referrer_credit = models.DecimalField(_("credit for who invites (€)"), max_digits=6, decimal_places=2)
    friend_credit = models.DecimalField(_("credit for the friend (€)"), max_digits=6, decimal_places=2)
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WAITING)
    signed_date = models.DateField(_("signed"))
    credited_date = models.DateField(_("credited on"), null=True)
    # None if the referrer no longer had a compatible supply by then.
    referrer_contract = models.ForeignKey(
        Contract,
        models.PROTECT,
        null=True,
        related_name="+",
        verbose_name=_("contract credited for inviting"),
    )

    class Meta:
        verbose_name = _("referral")
        verbose_name_plural = _("referrals")
        constraints = [
            models.CheckConstraint(
                condition=Q(status="credited") ^ Q(credited_date__isnull=True), name="credited_on_a_date"
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} ({self.signed_date})"

    @property
    def friend_share(self) -> Share:
        return self._share(self.friend_credit)

    @property
    def referrer_share(self) -> Share:
        if self.status == self.Status.CREDITED and not self.referrer_contract_id:
            return Share(gettext("No credit: you no longer had a compatible supply"), None)
        return self._share(self.referrer_credit)

    def _share(self, credit: Decimal) -> Share:
        is_due = self.status in (self.Status.WAITING, self.Status.CREDITED)
        return Share(self.get_status_display(), credit if is_due else None)
