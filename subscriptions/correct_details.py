"""Staff's corrections to what prices a supply. A billed month keeps its own until its bill is reissued."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, SupplyPoint

_SHAPE_CONSUMPTION = {"meter", "c"}


def correct_contract(*, contract: Contract, values: Mapping[str, Any]) -> None:
    with locked(contract):
        for name, value in values.items():
            setattr(contract, name, value)
        contract.save(update_fields=list(values))


@transaction.atomic
def correct_point(*, point: SupplyPoint, values: Mapping[str, Any]) -> None:
    """The meter and its coefficient turn readings into consumption, which is therefore worked out again."""
    SupplyPoint.objects.filter(pk=point.pk).update(**values)
    if _SHAPE_CONSUMPTION & set(values):
        for contract in point.contracts.filter(status__in=Contract.SUPPLIED).order_by("pk"):
            with locked(contract):
                save_amended(contract, contract.start_date)
