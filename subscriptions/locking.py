from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.db import transaction

from subscriptions.models import Contract
from subscriptions.signals import contract_amended


@contextmanager
def locked(contract: Contract) -> Iterator[None]:
    """A transaction that holds the contract's row, with the instance read again under that lock."""
    rows = Contract.objects.select_for_update(no_key=True)
    with transaction.atomic():
        if contract.replaces_id:  # the two change together, and locks go in order of id
            rows.only("pk").get(pk=contract.replaces_id)
        contract.refresh_from_db(from_queryset=rows)
        yield


def save_amended(contract: Contract, from_date: date) -> None:
    """Save a locked contract, have the daily task look at it, and have billed months redone from a day."""
    contract.review_date = None
    contract.save()
    contract_amended.send(Contract, contract=contract, from_date=from_date)
