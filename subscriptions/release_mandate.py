from datetime import date

from accounts.models import Mandate
from subscriptions.models import Application, Contract


def release_mandate(mandate_id: int | None, today: date) -> None:
    """Revoke the mandate of a supply that will never start, unless another supply shares it."""
    if mandate_id is None:
        return
    unused = (
        Mandate.objects.filter(pk=mandate_id, status=Mandate.Status.ACTIVE)
        .exclude(applications__status=Application.Status.WAITING)
        .exclude(contracts__status__in=[*Contract.LIVE, Contract.Status.ENDED])
    )
    unused.update(status=Mandate.Status.REVOKED, stopped_date=today)
