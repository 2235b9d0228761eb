from collections.abc import Sequence
from datetime import date, datetime, timedelta
from uuid import uuid4

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from loyalty.donations.choose_association import choose_association
from loyalty.donations.close_years import close_years
from loyalty.donations.queries import associations_of, donates
from loyalty.donations.record_payout import record_payout
from loyalty.greeners import redeem
from loyalty.greeners.coins import balance_of
from loyalty.greeners.confirm_mission import confirm_mission
from loyalty.greeners.membership import join
from loyalty.greeners.queries import can_join
from loyalty.greeners.settle_missions import settle_missions
from loyalty.load_example_programme import load_example_programme
from loyalty.models import Member, Mission, Pledge, Reward
from loyalty.referrals.refer import code_for, record_referral
from loyalty.referrals.settle_referrals import settle_referrals
from subscriptions.models import Contract
from subscriptions.queries import version_on

_MEMBER_FOR = timedelta(days=95)


@transaction.atomic
def add_demo_loyalty(*, contracts: Sequence[Contract], now: datetime) -> None:
    """One long-standing Greener, with the others left to join; a referral; and donations. Safe to repeat."""
    today = timezone.localdate(now)
    load_example_programme(first_date=min(each.start_date for each in contracts) - timedelta(days=365))
    users = [each.customer.user for each in contracts if each.customer.user]
    if (
        Member.objects.filter(user__in=users).exists()
        or Pledge.objects.filter(contract__in=contracts).exists()
    ):
        return
    active = [each for each in contracts if each.status == Contract.Status.ACTIVE]
    _donate([each for each in active if donates(each, today)], today)
    _refer([each for each in active if version_on(each, today).allows_referral], today)
    if greener := next((user for user in users if can_join(user, today)), None):
        _play(greener, now)


def _donate(contracts: Sequence[Contract], today: date) -> None:
    for rank, contract in enumerate(contracts):
        associations = list(associations_of(contract.supplier_id))
        choose_association(contract=contract, association=associations[rank % len(associations)], today=today)
    for supplier in {each.supplier for each in contracts}:
        for statement in close_years(supplier=supplier, today=today):
            if statement.payable and statement.due_date <= today:
                record_payout(
                    statement=statement, paid_date=statement.due_date, reference="DEMO", today=today
                )


def _refer(contracts: Sequence[Contract], today: date) -> None:
    if len(contracts) > 1 and (referrer := contracts[0].customer.user):
        friend = contracts[-1]
        record_referral(contract=friend, typed=code_for(user=referrer).code, today=today)
        settle_referrals(contract_ids=[friend.pk], today=today)


def _play(user: User, now: datetime) -> None:
    """The questionnaire and the bill credit are left for the visitor to try."""
    member = join(user=user, consents=True, now=now - _MEMBER_FOR)
    for days_ago in range(_MEMBER_FOR.days - 30, 0, -30):
        settle_missions(member_ids=[member.pk], now=now - timedelta(days=days_ago))
    for mission in Mission.objects.filter(trigger=Mission.Trigger.MANUAL, is_example=True):
        confirm_mission(member=member, mission=mission, occasion="Parco Lambro", now=now - timedelta(days=20))
    meals = Reward.objects.filter(kind=Reward.Kind.DONATION, is_example=True).first()
    if meals and balance_of(member) >= meals.coins:
        redeem.redeem(
            member=member,
            reward=meals,
            agreed_coins=meals.coins,
            request_id=uuid4(),
            now=now - timedelta(days=2),
        )
    settle_missions(member_ids=[member.pk], now=now)
