import json
from functools import cached_property, lru_cache

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from foundation.choices import COMMODITIES
from offers.models.supplier import Supplier
from pricing.supply import Commodity
from pricing.terms import Terms


class PaymentMethod(models.TextChoices):
    DIRECT_DEBIT = "sdd", _("SEPA Direct Debit")
    CARD = "card", _("Card")
    TRANSFER = "transfer", _("Bank transfer")


class Offer(models.Model):
    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="offers", verbose_name=_("supplier"))
    slug = models.SlugField(unique=True)
    name = models.CharField(_("name"), max_length=80)
    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    is_listed = models.BooleanField(
        _("listed"), default=True, help_text=_("Untick to stop sign-ups before the window closes.")
    )

    class Meta:
        verbose_name = _("offer")
        verbose_name_plural = _("offers")
        triggers = [
            pgtrigger.Trigger(
                name="published_keeps_its_identity",
                when=pgtrigger.Before,
                operation=pgtrigger.Update,
                condition=pgtrigger.AnyChange("name", "supplier", "commodity"),
                func="""
                    IF EXISTS (SELECT FROM offers_offerversion WHERE offer_id = OLD.id AND published_at IS NOT NULL)
                    THEN RAISE EXCEPTION 'A published offer keeps its name, supplier and commodity'; END IF;
                    RETURN NEW;
                """,
            )
        ]

    def __str__(self) -> str:
        return self.name


class OfferVersion(models.Model):
    """One edition of an offer's terms. Once published, the database refuses to change it."""

    class Frequency(models.TextChoices):
        MONTHLY = "monthly", _("Monthly")
        TIF = "tif", _("As the TIF sets for the supply")

    offer = models.ForeignKey(Offer, models.PROTECT, related_name="versions", verbose_name=_("offer"))
    number = models.PositiveSmallIntegerField(_("version"))
    published_at = models.DateTimeField(_("published"), null=True, blank=True, editable=False)
    is_demo = models.BooleanField(_("demo edition"), default=False, editable=False)
    code = models.CharField(_("offer code"), max_length=32, blank=True)
    business_code = models.CharField(_("offer code for businesses, if different"), max_length=32, blank=True)
    rules = models.JSONField(_("charge rules"), default=list, blank=True)

    # Sign-up. A version with no window serves only for renewals.
    first_sign_up_date = models.DateField(_("first day of sign-up"), null=True, blank=True)
    last_sign_up_date = models.DateField(_("last day of sign-up"), null=True, blank=True)
    quote_days = models.PositiveSmallIntegerField(
        _("days that a quote holds"), default=0, help_text=_("It holds even past the last day of sign-up.")
    )
    for_households = models.BooleanField(_("for households"), default=True)
    for_businesses = models.BooleanField(_("for businesses"), default=False)
    min_power_kw = models.DecimalField(
        _("least power (kW)"), max_digits=6, decimal_places=2, null=True, blank=True
    )
    max_yearly_consumption = models.PositiveIntegerField(_("most consumption a year"), null=True, blank=True)
    new_points_only = models.BooleanField(_("only points not yet with the supplier"), default=False)
    declarations = ArrayField(
        models.CharField(max_length=300), verbose_name=_("declarations at sign-up"), default=list, blank=True
    )
    # [{"signed_by": "2025-11-30", "starts": "2026-01-01"}, ...]
    start_dates = models.JSONField(_("decorrenza table"), default=list, blank=True)
    existing_customers_start_next_month = models.BooleanField(
        _("existing customers start on the 1st of the next month"), default=False
    )

    duration_months = models.PositiveSmallIntegerField(_("duration (months)"), default=12)
    runs_to_month_end = models.BooleanField(_("extended to the end of the month"), default=False)
    renewal_months = models.PositiveSmallIntegerField(
        _("tacit renewal (months)"),
        null=True,
        blank=True,
        help_text=_("Leave empty if the terms go on, without their discounts, until notice is given."),
    )
    renewal_notice_months = models.PositiveSmallIntegerField(_("notice of new terms (months)"), default=3)
    allows_unilateral_change = models.BooleanField(_("unilateral changes allowed"), default=False)

    billing_frequency = models.CharField(
        _("billing frequency"), max_length=7, choices=Frequency, default=Frequency.MONTHLY
    )
    payment_days = models.PositiveSmallIntegerField(_("days to pay"), default=20)
    payment_methods = ArrayField(
        models.CharField(max_length=8, choices=PaymentMethod), verbose_name=_("payment methods"), default=list
    )
    allows_paper_bill = models.BooleanField(_("paper bill on request"), default=False)
    has_rata_fissa = models.BooleanField("Rata Fissa", default=False)

    has_guarantees_of_origin = models.BooleanField(_("guarantees of origin"), default=False)
    # {"year": 2024, "contract": {"renewable": "100"}, "supplier": {...}, "national": {...}}, in percent
    fuel_mix = models.JSONField(_("fuel mix"), default=dict, blank=True)
    has_greeners = models.BooleanField("Greeners", default=False)
    allows_referral = models.BooleanField("Sconto Amico", default=False)
    donation_per_mille = models.DecimalField(
        _("donation (per mille)"), max_digits=5, decimal_places=2, default=0
    )

    class Meta:
        verbose_name = _("offer version")
        verbose_name_plural = _("offer versions")
        constraints = [
            models.UniqueConstraint(fields=["offer", "number"], name="one_offer_version_a_number"),
            models.CheckConstraint(
                condition=Q(first_sign_up_date__lte=F("last_sign_up_date")),
                name="sign_up_window_in_order",
                violation_error_message=_("The last day cannot come before the first."),
            ),
        ]
        triggers = [
            pgtrigger.Protect(
                name="published_is_frozen",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__published_at__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} v{self.number}"

    @property
    def name(self) -> str:
        """The offer's name as customers see it, which owns up to a demo edition."""
        return f"{self.offer.name} (demo)" if self.is_demo else self.offer.name

    def code_for(self, *, business: bool) -> str:
        return (business and self.business_code) or self.code

    @cached_property
    def terms(self) -> Terms:
        return _terms(self.offer.commodity, json.dumps(self.rules))


@lru_cache(maxsize=512)
def _terms(commodity: str, rules: str) -> Terms:
    """Equal rules give the same object, which lets pricing reuse their prices."""
    return Terms.from_records(Commodity(commodity), json.loads(rules))
