from typing import Any

from django.dispatch import receiver

from metering.derive_consumption import derive_for_locked_contract
from subscriptions.models import Contract
from subscriptions.signals import contract_activated, contract_amended, contract_ended


@receiver([contract_activated, contract_amended, contract_ended])
def follow_contract(contract: Contract, **_details: Any) -> None:
    """Its dates, or its point's coefficient, decide how much of the meter data is its own."""
    point = contract.point
    if point.readings.exists() or point.curves.exists() or point.stated.exists():
        derive_for_locked_contract(contract)
