"""Staff's corrections to what prices a supply. They hold from its start, so billed months are redone."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, SupplyPoint

_PRICING_FIELDS_OF_POINT = {"meter", "territory", "mezzogiorno", "meter_class", "c", "pcs"}


def correct_contract(*, contract: Contract, values: Mapping[str, Any]) -> None:
    if values:
        with locked(contract):
            for name, value in values.items():
                setattr(contract, name, value)
            save_amended(contract, contract.start_date)


@transaction.atomic
def correct_point(*, point: SupplyPoint, values: Mapping[str, Any]) -> None:
    SupplyPoint.objects.filter(pk=point.pk).update(**values)
    if _PRICING_FIELDS_OF_POINT & set(values):
        for contract in point.contracts.filter(status__in=Contract.SUPPLIED).order_by("-pk"):
            with locked(contract):
                save_amended(contract, contract.start_date)
