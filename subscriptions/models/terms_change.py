import uuid

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Message
from offers.models import OfferVersion
from subscriptions.models.contract import Contract


class TermsChange(models.Model):
    """A decision to move a contract to another version. `ContractTerms` follow from those that stand."""

    class Kind(models.TextChoices):
        RENEWAL = "renewal", _("Renewal on new terms")
        UNILATERAL = "unilateral", _("Unilateral change")
        OFFER = "offer", _("Change of offer")

    class Status(models.TextChoices):
        PLANNED = "planned", _("Notice planned")
        NOTIFIED = "notified", _("Notice given")
        BINDING = "binding", _("Binding")
        REPLACED = "replaced", _("Replaced by a newer change")
        LAPSED = "lapsed", _("Notice did not go out in time")
        WITHDRAWN = "withdrawn", pgettext_lazy("change of terms", "Withdrawn")
        REFUSED = "refused", _("Notice not possible")

    STANDING = (Status.NOTIFIED, Status.BINDING)

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="changes", verbose_name=_("contract"))
    version = models.ForeignKey(
        OfferVersion, models.PROTECT, related_name="+", verbose_name=_("offer version")
    )
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    status = models.CharField(_("status"), max_length=9, choices=Status)
    decided_at = models.DateTimeField(_("decided"))
    effective_date = models.DateField(_("applies from"))
    deadline_date = models.DateField(_("last day to send the notice"), null=True, blank=True)
    message = models.ForeignKey(
        Message, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("notice")
    )
    posted_date = models.DateField(
        _("sent by post on"),
        null=True,
        blank=True,
        help_text=_("For a notice that e-mail could not deliver."),
    )
    refusal = models.TextField(_("why it was not possible"), blank=True, editable=False)

    class Meta:
        verbose_name = _("change of terms")
        verbose_name_plural = _("changes of terms")
        ordering = ["pk"]  # the order of decision, since each is made under the contract's lock
        constraints = [
            models.UniqueConstraint(
                fields=["contract"], condition=Q(status="planned"), name="one_planned_notice_a_contract"
            ),
            models.CheckConstraint(
                condition=Q(kind="offer") | Q(status="refused") | Q(deadline_date__isnull=False),
                name="notice_has_a_deadline",
            ),
        ]

    def __str__(self) -> str:
        return " · ".join(filter(None, [f"{self.get_kind_display()}: {self.version}", self.refusal]))
