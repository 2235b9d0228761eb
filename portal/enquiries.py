"""Written complaints and requests: sending one, answering it, and the service standard on the answer."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Customer, User
from accounts.queries import customers_of
from accounts.send_message import send_message
from portal.models import Enquiry
from pricing.money import NO_EUROS
from subscriptions.models import Contract


class UnableToSendEnquiry(Exception):
    pass


class UnableToAnswer(Exception):
    pass


def enquiries_of(user: User) -> QuerySet[Enquiry]:
    return Enquiry.objects.filter(customer__user=user).order_by("-received_at", "-pk")


@transaction.atomic
def send_enquiry(
    *, user: User, kind: str, subject: str, text: str, contract: Contract | None = None, now: datetime
) -> Enquiry:
    """The same words sent again, while they wait for their answer, are the same enquiry."""
    customers = customers_of(user).select_for_update()
    customer: Customer | None = (customers.filter(pk=contract.customer_id) if contract else customers).first()
    if customer is None:
        raise UnableToSendEnquiry(_("You can write to us here about a supply that you have signed for."))
    words = {"contract": contract, "kind": kind, "subject": " ".join(subject.split()), "text": text.strip()}
    if waiting := customer.enquiries.filter(answered_at=None, **words).first():
        return waiting
    due_date = timezone.localdate(now) + timedelta(days=settings.ENQUIRY_ANSWER_DAYS)
    enquiry = Enquiry(customer=customer, received_at=now, due_date=due_date, **words)
    try:
        enquiry.clean_fields()
    except ValidationError as error:
        raise UnableToSendEnquiry(_("Choose complaint or request, and give a subject and a text.")) from error
    enquiry.save()
    _tell(enquiry, "enquiry_received")
    return enquiry


@transaction.atomic
def answer_enquiry(*, enquiry: Enquiry, answer: str, staff: User, now: datetime) -> None:
    if not answer.strip():
        raise UnableToAnswer(_("Write the answer."))
    waiting = Enquiry.objects.filter(pk=enquiry.pk, answered_at=None)
    if not waiting.update(answer=answer.strip(), answered_at=now, answered_by=staff):
        raise UnableToAnswer(_("This already has an answer."))
    enquiry.refresh_from_db()
    _tell(enquiry, "enquiry_answered")


def indemnity_for(enquiry: Enquiry, today: date) -> Decimal:
    """For a complaint answered late, or still waiting: doubled past twice the limit, tripled past three times."""
    if enquiry.kind != Enquiry.Kind.COMPLAINT:
        return NO_EUROS
    received = timezone.localdate(enquiry.received_at)
    taken = (timezone.localdate(enquiry.answered_at) if enquiry.answered_at else today) - received
    limit = enquiry.due_date - received
    return settings.COMPLAINT_INDEMNITY * sum(taken > limit * times for times in (1, 2, 3))


def _tell(enquiry: Enquiry, template: str) -> None:
    send_message(
        customer=enquiry.customer,
        key=f"{template}:{enquiry.pk}",
        template=template,
        context={"enquiry": enquiry},
    )
