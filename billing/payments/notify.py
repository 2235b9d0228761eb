from typing import Any

from accounts.models import Customer
from accounts.send_message import send_message


def notify(customer: Customer, event: str, subject_id: object, **context: Any) -> None:
    """Mail templates/mail/payments/<event>.txt, once for each event and subject."""
    send_message(
        customer=customer, key=f"{event}:{subject_id}", template=f"payments/{event}", context=context
    )
