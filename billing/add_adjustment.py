"""Charges and credits for a contract's next bill."""

from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from billing.ledger import lock_contracts
from billing.models import Adjustment
from foundation.errors import Refusal
from subscriptions.models import Contract


class UnableToAdjust(Refusal):
    pass


def add_adjustment(
    *,
    contract: Contract,
    amount: Decimal,
    reason: str,
    key: str,
    bears_vat: bool = True,
    by: User | None = None,
) -> Adjustment:
    """The amount is before VAT, and below zero for a credit. The same key twice is one adjustment."""
    if not amount or not reason.strip():
        raise UnableToAdjust(_("Give an amount other than zero, and a reason."))
    fields = {
        "contract": contract,
        "amount": amount,
        "reason": reason,
        "bears_vat": bears_vat,
        "created_by": by,
    }
    return Adjustment.objects.get_or_create(key=key, defaults=fields)[0]


@transaction.atomic
def withdraw_adjustment(*, adjustment: Adjustment) -> None:
    lock_contracts([adjustment.contract_id])
    if Adjustment.objects.filter(pk=adjustment.pk, bill__isnull=False).exists():
        raise UnableToAdjust(_("It is already on a bill; add an opposite one instead."))
    Adjustment.objects.filter(pk=adjustment.pk).delete()
