"""Rewards, from the order to its fulfilment or cancellation. The member is locked before the reward."""

from datetime import date, datetime
from uuid import UUID

from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from accounts.send_message import send_message
from billing.add_adjustment import UnableToAdjust, withdraw_adjustment
from billing.models import Adjustment
from foundation.errors import Refusal
from loyalty import contracts
from loyalty.greeners import coins
from loyalty.models import CoinEntry, Member, Redemption, Reward
from subscriptions.models import Contract

Status = Redemption.Status


class UnableToRedeem(Refusal):
    pass


class UnableToFulfil(Refusal):
    pass


class UnableToCancel(Refusal):
    pass


def creditable_contracts(member: Member, today: date) -> QuerySet[Contract]:
    offering = contracts.offering("has_greeners", today).select_related("point")
    return offering.filter(customer__user=member.user_id, status=Contract.Status.ACTIVE)


def redeem(
    *,
    member: Member,
    reward: Reward,
    agreed_coins: int,
    request_id: UUID,
    address: str = "",
    contract: Contract | None = None,
    now: datetime,
) -> Redemption:
    """Goods need an `address`, and a bill credit a `contract`. The same `request_id` again changes nothing.

    `agreed_coins` is the price that the member saw, which staff may have changed since.
    """
    today, public_id = timezone.localdate(now), _public_id(member, request_id)
    with coins.locked(member):
        if earlier := Redemption.objects.filter(public_id=public_id).first():
            if earlier.reward_id != reward.pk:
                raise UnableToRedeem(_("This request was already used for another reward."))
            return earlier
        reward = _take_from_stock(reward, agreed_coins, today)
        _check_member(member, reward)
        redemption = Redemption(
            public_id=public_id, member=member, reward=reward, coins=reward.coins, redeemed_at=now
        )
        redemption.status = Status.WAITING
        if reward.kind == Reward.Kind.BILL_CREDIT:
            redemption.status = Status.CREDITED
            redemption.adjustment = _credit(redemption, contract, today)
        elif reward.kind == Reward.Kind.GOODS:
            if not address.strip():
                raise UnableToRedeem(_("Tell us where to send it."))
            redemption.address = address.strip()
        redemption.save()
        _post(redemption, CoinEntry.Kind.SPENT, -redemption.coins, today)
        _tell(redemption)
    return redemption


def fulfil(*, redemption: Redemption, note: str = "", now: datetime) -> None:
    """The member reads `note`: a tracking number, a voucher or a receipt."""
    with coins.locked(redemption.member):
        redemption.refresh_from_db()
        if redemption.status != Status.WAITING:
            raise UnableToFulfil(_("It is not waiting to be fulfilled."))
        _close(redemption, Status.FULFILLED, note, now)


def cancel_redemption(*, redemption: Redemption, note: str = "", now: datetime) -> None:
    """The coins go back to the member, and the reward to the stock. Cancelling again changes nothing."""
    member, today = redemption.member, timezone.localdate(now)
    with coins.locked(member):
        redemption.refresh_from_db()
        if redemption.status == Status.CANCELLED:
            return
        if redemption.status == Status.FULFILLED:
            raise UnableToCancel(_("This reward has already been fulfilled."))
        if redemption.adjustment:
            try:
                withdraw_adjustment(adjustment=redemption.adjustment)
            except UnableToAdjust:
                raise UnableToCancel(_("This credit is already on a bill.")) from None
            redemption.adjustment = None
        Reward.objects.filter(pk=redemption.reward_id).update(taken=F("taken") - 1)
        _post(redemption, CoinEntry.Kind.REFUNDED, redemption.coins, today)
        if member.left_at:
            coins.forfeit(member, key=f"forfeited:{redemption.pk}", today=today)
        _close(redemption, Status.CANCELLED, note, now)


def _public_id(member: Member, request_id: UUID) -> UUID:
    """The same for a request sent twice. Whoever asks can neither choose it nor reach another member's."""
    digest = salted_hmac("redemption", f"{member.pk} {request_id}", algorithm="sha256").digest()
    return UUID(bytes=digest[:16], version=4)


def _check_member(member: Member, reward: Reward) -> None:
    if member.left_at:
        raise UnableToRedeem(_("Join Greeners first."))
    supplied = contracts.standing().filter(status__in=Contract.SUPPLIED, terms__version__has_greeners=True)
    if not supplied.filter(customer__user=member.user_id).exists():
        raise UnableToRedeem(_("You can redeem rewards once your supply has started."))
    if (missing := reward.coins - coins.balance_of(member)) > 0:
        raise UnableToRedeem(_("You need %(coins)s more Green Coins for this reward.") % {"coins": missing})


def _take_from_stock(reward: Reward, agreed_coins: int, today: date) -> Reward:
    stored = Reward.objects.open_on(today).select_for_update(no_key=True).filter(pk=reward.pk).first()
    if stored is None:
        raise UnableToRedeem(_("This reward is not on offer today."))
    if stored.coins != agreed_coins:
        raise UnableToRedeem(_("This reward has just changed. Check it and try again."))
    if stored.left == 0:
        raise UnableToRedeem(_("This reward has run out."))
    stored.taken += 1
    stored.save(update_fields=["taken"])
    return stored


def _credit(redemption: Redemption, contract: Contract | None, today: date) -> Adjustment:
    if contract is None or not creditable_contracts(redemption.member, today).contains(contract):
        raise UnableToRedeem(_("A bill credit needs one of your active supplies with Greeners."))
    reward = redemption.reward
    return contracts.credit_next_bill(
        contract,
        reward.credit,
        reason=f"Greeners: {reward.name}",
        is_example=reward.is_example,
        key=f"greeners:{redemption.public_id}",
    )


def _post(redemption: Redemption, kind: CoinEntry.Kind, amount: int, today: date) -> None:
    redemption.entries.create(
        member_id=redemption.member_id,
        kind=kind,
        coins=amount,
        entry_date=today,
        key=f"{kind}:{redemption.pk}",
    )


def _close(redemption: Redemption, status: Redemption.Status, note: str, now: datetime) -> None:
    redemption.status, redemption.note, redemption.closed_at = status, note, now
    redemption.save()
    _tell(redemption)


def _tell(redemption: Redemption) -> None:
    send_message(
        customer=redemption.member.customer,
        key=f"reward-{redemption.status}:{redemption.pk}",
        template="reward",
        context={"redemption": redemption, "reward": redemption.reward},
    )
