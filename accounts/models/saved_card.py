from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.models.customer import Customer


class SavedCard(models.Model):
    """The gateway's token for a card, which pays all of the customer's contracts that go by card."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="cards", verbose_name=_("customer"))
    gateway_customer = models.CharField(max_length=255)
    token = models.CharField(max_length=255, unique=True)
    brand = models.CharField(_("card network"), max_length=30)
    last_digits = models.CharField(_("last digits"), max_length=4)
    expiry_month = models.PositiveSmallIntegerField(_("expiry month"))
    expiry_year = models.PositiveSmallIntegerField(_("expiry year"))
    saved_at = models.DateTimeField(_("saved"))
    removed_at = models.DateTimeField(_("removed"), null=True, blank=True)

    class Meta:
        verbose_name = _("saved card")
        verbose_name_plural = _("saved cards")
        constraints = [
            models.UniqueConstraint(
                fields=["customer"], condition=Q(removed_at__isnull=True), name="one_card_a_customer"
            )
        ]

    def __str__(self) -> str:
        return f"{self.brand.title()} •••• {self.last_digits}"

    @property
    def expiry(self) -> str:
        return f"{self.expiry_month:02d}/{self.expiry_year}"
