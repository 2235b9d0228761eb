import uuid

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Customer
from subscriptions.models import Contract


class Enquiry(models.Model):
    """A customer's written complaint or request, and its one answer."""

    class Kind(models.TextChoices):
        REQUEST = "request", pgettext_lazy("enquiry", "Request")
        COMPLAINT = "complaint", pgettext_lazy("enquiry", "Complaint")

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="enquiries", verbose_name=_("customer")
    )
    contract = models.ForeignKey(
        Contract, models.PROTECT, null=True, blank=True, related_name="enquiries", verbose_name=_("contract")
    )
    kind = models.CharField(_("kind"), max_length=9, choices=Kind)
    subject = models.CharField(_("subject"), max_length=120)
    text = models.TextField(_("text"), max_length=5000)
    received_at = models.DateTimeField(pgettext_lazy("enquiry", "received"))
    due_date = models.DateField(_("answer by"))

    answer = models.TextField(_("answer"), blank=True)
    answered_at = models.DateTimeField(pgettext_lazy("enquiry", "answered"), null=True, blank=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("answered by"),
    )

    class Meta:
        verbose_name = _("complaint or request")
        verbose_name_plural = _("complaints and requests")
        indexes = [models.Index(fields=["due_date"], condition=Q(answered_at=None), name="enquiry_waiting")]
        constraints = [
            models.CheckConstraint(
                condition=Q(answer="", answered_at=None) | (~Q(answer="") & Q(answered_at__isnull=False)),
                name="answer_has_an_instant",
            )
        ]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("enquiry", args=[self.public_id])

    @property
    def reference(self) -> str:
        return self.public_id.hex[:8].upper()
