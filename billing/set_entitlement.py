"""The bonus sociale and the canone RAI. A change reaches months already billed as a ricalcolo."""

from django.db import transaction

from billing.ledger import lock_contracts
from billing.mark_for_ricalcolo import mark_from
from billing.models import BonusEntitlement, CanoneCharge

Entitlement = BonusEntitlement | CanoneCharge


@transaction.atomic
def save_entitlement(*, entitlement: Entitlement) -> None:
    _mark(entitlement, *type(entitlement).objects.filter(pk=entitlement.pk))
    entitlement.save()


@transaction.atomic
def remove_entitlement(*, entitlement: Entitlement) -> None:
    _mark(entitlement)
    entitlement.delete()


def _mark(*entitlements: Entitlement) -> None:
    lock_contracts(each.contract_id for each in entitlements)
    for each in entitlements:
        mark_from({each.contract_id: each.first_date})
