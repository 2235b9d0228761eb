"""The daily task. What is done is on the timeline, so it may run late, twice, or twice at once."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime

from django.db.models import Q
from django.utils import timezone

from subscriptions.agenda import next_step
from subscriptions.locking import locked
from subscriptions.models import Contract

logger = logging.getLogger(__name__)


@dataclass
class Progress:
    contracts: int = 0
    steps: int = 0
    failures: dict[int, str] = field(default_factory=dict)


def due_contract_ids(today: date) -> list[int]:
    due = Contract.objects.filter(Q(review_date=None) | Q(review_date__lte=today), status__in=Contract.LIVE)
    return list(due.order_by("pk").values_list("pk", flat=True))


def advance_contracts(*, contract_ids: Iterable[int] | None = None, now: datetime) -> Progress:
    """Each contract has its own transaction. One that fails stays due, and the others go on."""
    progress = Progress()
    for pk in due_contract_ids(timezone.localdate(now)) if contract_ids is None else contract_ids:
        try:
            progress.steps += advance_contract(contract=Contract(pk=pk), now=now)
            progress.contracts += 1
        except Exception as error:
            logger.exception("Could not advance contract %s.", pk)
            progress.failures[pk] = f"{type(error).__name__}: {error}"
    return progress


def advance_contract(*, contract: Contract, now: datetime) -> int:
    """Take every step due by today, oldest first, and return how many there were."""
    taken = 0
    with locked(contract):
        while (step := next_step(contract, now)) and step.due_date <= timezone.localdate(now):
            step.take()
            taken += 1
        contract.review_date = step.due_date if step else date.max
        contract.save(update_fields=["review_date"])
    return taken
