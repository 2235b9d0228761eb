from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.template import Context, Engine
from django.utils import translation

from accounts import queries, tasks
from accounts.models import Customer, Message
from foundation.queueing import enqueue_on_commit


def send_message(
    *,
    customer: Customer,
    key: str,
    template: str,
    context: Mapping[str, Any],
    attachments: Iterable[str] = (),
) -> Message:
    """Write a mail in the caller's transaction, and send it once that commits.

    The templates are mail/<template>_subject.txt and mail/<template>.txt, and also see `customer` and
    `site_url`. Attachments are paths in the default storage. A key already used returns its message.
    """
    values = {"customer": customer, "site_url": settings.SITE_URL, **context}
    with translation.override(queries.language_of(customer)):
        subject = _render_text(f"mail/{template}_subject.txt", values)
        body = _render_text(f"mail/{template}.txt", values)
    message, created = Message.objects.get_or_create(
        key=key,
        defaults={
            "customer": customer,
            "kind": template,
            "recipient": queries.email_of(customer),
            "subject": " ".join(subject.split()),
            "body": f"{body.strip()}\n",
            "attachments": list(attachments),
        },
    )
    if created:
        enqueue_on_commit(tasks.deliver_message, message.pk)
    return message


def _render_text(name: str, values: dict[str, Any]) -> str:
    return Engine.get_default().get_template(name).render(Context(values, autoescape=False))
