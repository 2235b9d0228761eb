from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Message
from billing.models import Bill


class StoredPdf(models.Model):
    """Says that the whole file is in the default storage."""

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="stored_pdf")
    path = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.path


class Delivery(models.Model):
    """How a bill went to its customer. A bill without one is still to be delivered."""

    class Status(models.TextChoices):
        BY_MAIL = "by_mail", pgettext_lazy("delivery", "By e-mail")
        TO_PRINT = "to_print", pgettext_lazy("delivery", "To print")
        POSTED = "posted", pgettext_lazy("delivery", "Printed and posted")
        ELSEWHERE = "elsewhere", pgettext_lazy("delivery", "Delivered some other way")

    class PaperReason(models.TextChoices):
        CHOSEN = "chosen", _("The customer chose paper")
        MAIL_FAILED = "mail_failed", _("The e-mail could not be sent")

    bill = models.OneToOneField(
        Bill, models.PROTECT, primary_key=True, related_name="delivery", verbose_name=_("bill")
    )
    status = models.CharField(_("status"), max_length=9, choices=Status)
    paper_reason = models.CharField(_("why on paper"), max_length=11, choices=PaperReason, blank=True)
    message = models.OneToOneField(
        Message, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("message")
    )
    posted_at = models.DateTimeField(pgettext_lazy("delivery", "posted"), null=True, blank=True)

    class Meta:
        verbose_name = _("bill delivery")
        verbose_name_plural = _("print queue and deliveries")
        indexes = [models.Index(fields=["bill"], condition=Q(status="to_print"), name="print_queue")]
        constraints = [
            models.CheckConstraint(
                condition=Q(status="posted") ^ Q(posted_at__isnull=True), name="posted_bill_has_an_instant"
            ),
            models.CheckConstraint(
                condition=Q(status__in=["to_print", "posted"]) ^ Q(paper_reason=""),
                name="paper_bill_has_a_reason",
            ),
        ]

    def __str__(self) -> str:
        return str(self.bill)
