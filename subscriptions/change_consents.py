from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from subscriptions.models import Application, Consent, Happening
from subscriptions.timeline import record


@transaction.atomic
def set_consents(*, application: Application, consents: Collection[str], now: datetime) -> None:
    """The signed PDF keeps the first choices, and the timeline each later one."""
    given = [consent for consent in Consent if consent in consents]
    if set(given) != set(application.consents):
        application.consents = [consent.value for consent in given]
        application.save(update_fields=["consents"])
        note = " ".join(str(consent.label) for consent in given)
        owner = application.contract or application
        record(owner, Happening.CONSENTS_CHANGED, now=now, day=timezone.localdate(now), note=note)
