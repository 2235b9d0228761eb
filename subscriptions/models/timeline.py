import uuid

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.models import Message
from foundation.formatting import last_day, long_date
from subscriptions.models.application import Application
from subscriptions.models.contract import Contract


class Happening(models.TextChoices):
    SIGNED = "signed", _("Contract signed")
    ACCEPTED = "accepted", _("Application accepted")
    REFUSED = "refused", _("Application not accepted")
    POSTPONED = "postponed", _("Decorrenza postponed")
    ACTIVATED = "activated", _("Supply started")
    CANCELLED = "cancelled", _("Contract cancelled")
    WITHDRAWN = "withdrawn", _("Ripensamento received")
    OFFER_CHANGED = "offer_changed", _("Change of offer signed")
    CHANGE_WITHDRAWN = "change_withdrawn", _("Change of offer withdrawn")
    RENEWAL_NOTICE = "renewal_notice", _("Notice of renewal on new terms")
    UNILATERAL_NOTICE = "unilateral_notice", _("Proposal of unilateral change to the contract")
    CHANGE_DROPPED = "change_dropped", _("Announced terms will not apply")
    CHANGE_RESTORED = "change_restored", _("Terms announced earlier apply again")
    STEP_REMINDER = "step_reminder", _("Your prices move to their next step")
    RENEWAL_REMINDER = "renewal_reminder", _("Your terms are about to renew")
    EXPIRY_REMINDER = "expiry_reminder", _("Your terms are about to expire")
    RENEWED = "renewed", _("Terms renewed tacitly")
    EXTENDED = "extended", _("Terms extended until further notice")
    TERMS_STARTED = "terms_started", _("New terms in force")
    CONSENTS_CHANGED = "consents_changed", _("Consents updated")
    WORK_REQUESTED = "work_requested", _("Technical request received")
    WORK_DONE = "work_done", _("Technical request completed")
    WORK_DECLINED = "work_declined", _("Technical request declined")
    RECESSO = "recesso", _("Recesso received")
    SUPPLIER_RECESSO = "supplier_recesso", _("Notice of recesso by the supplier")
    SWITCH_OUT = "switch_out", _("The supply moves to another contract")
    END_CALLED_OFF = "end_called_off", _("The supply goes on")
    ENDED = "ended", _("Supply ended")


REMINDERS = (Happening.STEP_REMINDER, Happening.RENEWAL_REMINDER, Happening.EXPIRY_REMINDER)

_SENTENCES = {
    Happening.SIGNED: _(
        "You signed for %(subject)s. We are checking your details, and expect the supply to start on %(date)s."
    ),
    Happening.ACCEPTED: _("Your details are in order. We expect the supply to start on %(date)s."),
    Happening.REFUSED: _("We cannot start this supply. You owe nothing."),
    Happening.POSTPONED: _("The supply cannot start on the day we gave you. We now expect it on %(date)s."),
    Happening.ACTIVATED: _("You are supplied under %(subject)s from %(date)s."),
    Happening.CANCELLED: _("We cannot start this supply. You owe nothing."),
    Happening.WITHDRAWN: _("You withdrew from the contract. There is no charge for withdrawing."),
    Happening.OFFER_CHANGED: _("You chose %(subject)s, which applies from %(date)s."),
    Happening.CHANGE_WITHDRAWN: _("You withdrew from the change to %(subject)s and keep your earlier terms."),
    Happening.RENEWAL_NOTICE: _(
        "From %(date)s your contract renews on new terms: %(subject)s. "
        "If you do not want them, you can leave before then at no cost."
    ),
    Happening.UNILATERAL_NOTICE: _(
        "From %(date)s the supplier changes your terms to %(subject)s. "
        "If you do not want them, you can leave before then at no cost."
    ),
    Happening.CHANGE_DROPPED: _("The terms announced for %(date)s (%(subject)s) will not apply."),
    Happening.CHANGE_RESTORED: _("%(subject)s applies from %(date)s."),
    Happening.STEP_REMINDER: _("On %(date)s the prices of %(subject)s change as your contract sets out."),
    Happening.RENEWAL_REMINDER: _("On %(date)s %(subject)s renews by itself. You need do nothing."),
    Happening.EXPIRY_REMINDER: _(
        "From %(date)s the prices of %(subject)s go on until further notice, without any discounts."
    ),
    Happening.RENEWED: _("%(subject)s renewed on %(date)s."),
    Happening.EXTENDED: _("Since %(date)s the prices of %(subject)s go on without any discounts."),
    Happening.TERMS_STARTED: _("%(subject)s applies from %(date)s."),
    Happening.CONSENTS_CHANGED: _("You changed your privacy choices."),
    Happening.WORK_REQUESTED: _("%(subject)s: we will pass your request to the distributor."),
    Happening.WORK_DONE: _("%(subject)s: the distributor has done the work."),
    Happening.WORK_DECLINED: _("%(subject)s: the work will not be done, and we charge no fee for it."),
    Happening.RECESSO: _("You asked to close the supply. Its last day is %(eve)s."),
    Happening.SUPPLIER_RECESSO: _(
        "The supplier ends this contract, whose last day is %(eve)s. Choose another supplier before then."
    ),
    Happening.SWITCH_OUT: _(
        "The last day of this contract is %(eve)s. If you did not ask for this, contact us at once."
    ),
    Happening.END_CALLED_OFF: _("The end is called off, so the contract continues."),
    Happening.ENDED: _("The last day of supply was %(eve)s. A closing bill settles what is left."),
}


class TimelineEvent(models.Model):
    """One step in the life of a contract, which customer and staff both see, in their own language."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    application = models.ForeignKey(
        Application, models.CASCADE, null=True, blank=True, related_name="events", editable=False
    )
    contract = models.ForeignKey(
        Contract, models.CASCADE, null=True, blank=True, related_name="events", verbose_name=_("contract")
    )
    kind = models.CharField(_("event"), max_length=17, choices=Happening)
    recorded_at = models.DateTimeField(_("recorded"))
    event_date = models.DateField(_("date"))  # the day that it speaks of
    subject = models.CharField(_("subject"), max_length=100, blank=True)
    note = models.TextField(_("note"), blank=True)
    is_late = models.BooleanField(_("sent after the legal deadline"), default=False)
    document = models.FileField(_("document"), upload_to="contracts", blank=True)
    message = models.ForeignKey(
        Message, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("message")
    )

    class Meta:
        verbose_name = _("timeline event")
        verbose_name_plural = _("timeline")
        indexes = [models.Index(fields=["id"], condition=Q(is_late=True), name="late_event")]
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(application__isnull=False) | Q(contract__isnull=False), name="event_has_an_owner"
            ),
            models.UniqueConstraint(
                fields=["contract", "event_date"],
                condition=Q(kind__in=[kind.value for kind in REMINDERS]),
                name="one_reminder_a_date",
            ),
        ]

    def __str__(self) -> str:
        return str(self.get_kind_display())

    @property
    def sentence(self) -> str:
        return _SENTENCES[Happening(self.kind)] % {
            "subject": self.subject,
            "date": long_date(self.event_date),
            "eve": long_date(last_day(self.event_date)),
        }
