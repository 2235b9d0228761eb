"""Events only hurry the daily sweep along. Nothing runs in the sender's transaction, and bill runs are not heard."""

import threading
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from billing.models import Bill
from billing.payments.signals import bill_paid, bill_reopened
from foundation.queueing import enqueue_on_commit
from loyalty import tasks
from loyalty.sweep import concerns_loyalty
from metering.signals import consumption_changed, self_reading_accepted
from subscriptions import signals
from subscriptions.models import Contract


class _Changed(threading.local):
    """Ids left over from a rollback do no harm: settling finds nothing new."""

    def __init__(self) -> None:
        self.ids: set[int] = set()


_changed = _Changed()


@receiver(signals.contract_signed)
@receiver(signals.contract_activated)
@receiver(signals.contract_amended)
@receiver(signals.contract_cancelled)
@receiver(signals.preferences_changed)
@receiver(self_reading_accepted)
def contract_changed(contract: Contract, **kwargs: Any) -> None:
    _settle_after_commit([contract.pk])


@receiver([bill_paid, bill_reopened])
def payment_changed(bill: Bill, **kwargs: Any) -> None:
    _settle_after_commit([bill.contract_id])


@receiver(consumption_changed)
def months_changed(first_months: Mapping[int, date], **kwargs: Any) -> None:
    _settle_after_commit(first_months)


def _settle_after_commit(contract_ids: Iterable[int]) -> None:
    _changed.ids.update(contract_ids)
    transaction.on_commit(_enqueue_changed, robust=True)


def _enqueue_changed() -> None:
    """The first call after a commit takes them all, so a bank file of any size costs one query and one task."""
    ids, _changed.ids = sorted(_changed.ids), set()
    if ids and concerns_loyalty(ids):
        enqueue_on_commit(tasks.settle_contracts, ids)
