from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db import transaction

from accounts.send_message import send_message
from loyalty import contracts
from loyalty.models import Referral
from loyalty.referrals.queries import compatible_contracts
from subscriptions.models import Contract
from subscriptions.notice_periods import last_day_to_withdraw

Status = Referral.Status


def settle_referrals(*, contract_ids: Iterable[int] | None = None, today: date) -> list[Referral]:
    """Credit the referrals whose time has come, and close those that fell through. Returns the former."""
    waiting = Referral.objects.filter(status=Status.WAITING)
    if contract_ids is not None:
        waiting = waiting.filter(contract__among=list(contract_ids))
    waiting.filter(contracts.withdrawn("contract__")).update(status=Status.WITHDRAWN)
    started = waiting.filter(contract__status__in=Contract.SUPPLIED, contract__start_date__lte=today)
    return [
        referral
        for referral in started.select_related("contract__customer", "code", "campaign")
        if _is_binding(referral.contract, today) and _credit(referral, today)
    ]


def _is_binding(contract: Contract, today: date) -> bool:
    last_date = contract.signed_at and last_day_to_withdraw(contract.customer.kind, contract.signed_at)
    return not last_date or today > last_date


@transaction.atomic
def _credit(referral: Referral, today: date) -> bool:
    friend = referral.contract
    referrer = compatible_contracts(referral.code.user_id, today).filter(supplier=friend.supplier_id).first()
    # Of two workers, only the one whose update finds it waiting goes on.
    still_waiting = Referral.objects.filter(pk=referral.pk, status=Status.WAITING)
    if not still_waiting.update(status=Status.CREDITED, credited_date=today, referrer_contract=referrer):
        return False
    _credit_side(referral, "friend", friend, referral.friend_credit)
    if referrer:
        _credit_side(referral, "referrer", referrer, referral.referrer_credit)
    return True


def _credit_side(referral: Referral, side: str, contract: Contract, amount: Decimal) -> None:
    key, is_example = f"referral:{referral.pk}:{side}", referral.campaign.is_example
    contracts.credit_next_bill(contract, amount, reason="Sconto Amico", is_example=is_example, key=key)
    send_message(
        customer=contract.customer,
        key=key,
        template="referral_credited",
        context={"side": side, "amount": amount, "point": contract.point, "is_example": is_example},
    )
