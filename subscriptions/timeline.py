from collections.abc import Callable
from datetime import date, datetime
from typing import TypeVar

from django.core.files.base import ContentFile
from django.utils import translation

from accounts.queries import language_of
from accounts.send_message import send_message
from subscriptions.models import Application, Contract, Happening, TimelineEvent
from subscriptions.summaries import point_of

Owner = Application | Contract
AnOwner = TypeVar("AnOwner", bound=Owner)


def record(
    owner: Owner, kind: Happening, *, now: datetime, day: date, subject: object = "", **fields: object
) -> TimelineEvent:
    """Add a step to the timeline, without writing to the customer."""
    link = {"contract" if isinstance(owner, Contract) else "application": owner}
    return TimelineEvent.objects.create(
        kind=kind, recorded_at=now, event_date=day, subject=str(subject), **link, **fields
    )


def announce(
    owner: AnOwner,
    kind: Happening,
    *,
    now: datetime,
    day: date,
    pdf: Callable[[AnOwner, TimelineEvent], bytes] | None = None,
    **fields: object,
) -> TimelineEvent:
    """Add a step and mail it, with its document if it has one. Both are in the customer's language."""
    with translation.override(language_of(owner.customer)):
        event = record(owner, kind, now=now, day=day, **fields)
        if pdf:
            name = f"{event.public_id}/{kind}-{day}.pdf"
            event.document.save(name, ContentFile(pdf(owner, event)), save=False)
    event.message = send_message(
        customer=owner.customer,
        key=f"contract-event:{event.public_id}",
        template="contract_event",
        context={"event": event, "point": point_of(owner), "owner": owner},
        attachments=[event.document.name] if event.document.name else [],
    )
    event.save()
    return event
