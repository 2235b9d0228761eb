from datetime import datetime, timedelta
from email.utils import parseaddr
from hashlib import sha256
from pathlib import PurePosixPath

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q

from accounts.models import Message
from accounts.signals import message_failed

RETRY_DELAYS = tuple(timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 720))


@transaction.atomic
def deliver_message(*, message_id: int, now: datetime) -> None:
    """Try once to send a message, unless it is done, not yet due, or in another worker's hands."""
    message = (
        Message.objects.select_for_update(skip_locked=True)
        .filter(Q(retry_at=None) | Q(retry_at__lte=now), pk=message_id, status=Message.Status.QUEUED)
        .first()
    )
    if message is None:
        return
    message.retry_at = None
    if message.recipient:
        _attempt(message, now)
    else:
        message.status, message.last_error = Message.Status.FAILED, "The customer has no e-mail address."
    message.save()
    if message.status == Message.Status.FAILED:
        message_failed.send(Message, message=message)


def _attempt(message: Message, now: datetime) -> None:
    message.attempts += 1
    try:
        _email(message).send()
    except Exception as error:  # Each mail and storage backend raises errors of its own.
        message.last_error = f"{type(error).__name__}: {error}"
        if message.attempts > len(RETRY_DELAYS):
            message.status = Message.Status.FAILED
        else:
            message.retry_at = now + RETRY_DELAYS[message.attempts - 1]
    else:
        message.status, message.sent_at, message.last_error = Message.Status.SENT, now, ""


def _email(message: Message) -> EmailMessage:
    # A worker that dies between sending and committing sends again; the same id lets mailboxes drop the copy.
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    digest = sha256(f"{message.key} {message.created_at.isoformat()}".encode()).hexdigest()[:32]
    email = EmailMessage(
        message.subject, message.body, to=[message.recipient], headers={"Message-ID": f"<{digest}@{domain}>"}
    )
    for path in message.attachments:
        with default_storage.open(path) as file:
            email.attach(PurePosixPath(path).name, file.read())
    return email
