from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier
from uuid import uuid4

import pytest
from django.db import connection

from billing.models import Adjustment
from foundation.errors import Refusal
from loyalty import audit
from loyalty.greeners.coins import balance_of
from loyalty.greeners.redeem import cancel_redemption, fulfil
from loyalty.models import Member, Redemption, Reward
from loyalty.referrals.refer import code_for, record_referral
from tests.factories import make_contract, make_customer
from tests.loyalty.programme import (
    join,
    ledger,
    make_campaign,
    make_member,
    make_mission,
    make_reward,
    swept,
    take,
)
from tests.subscriptions.stories import ANNA, at, day

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(*moves):
    """Each on a connection of its own. Returns how many were refused."""
    barrier = Barrier(len(moves))

    def play(move):
        connection.ensure_connection()
        barrier.wait()
        try:
            move()
        except Refusal:
            return 1
        finally:
            connection.close()
        return 0

    with ThreadPoolExecutor(len(moves)) as pool:
        return sum(pool.map(play, moves))


def fresh(row):
    return type(row).objects.get(pk=row.pk)


def test_races_overspend_nothing_and_pay_each_event_once():
    """In one test, since each that commits ends by emptying the database."""
    redemptions_at_once_never_overspend_coins_or_stock()
    joins_and_sweeps_at_once_pay_each_event_once()


def redemptions_at_once_never_overspend_coins_or_stock():
    member = make_member(250)
    assert at_once(*(partial(take, fresh(member), make_reward(coins=100)) for _ in range(5))) == 3
    assert balance_of(member) == 50

    scarce, rivals = make_reward(stock=2), [make_member(100) for _ in range(5)]
    assert at_once(*(partial(take, rival, fresh(scarce)) for rival in rivals)) == 3
    assert sorted(map(balance_of, rivals)) == [0, 0, 100, 100, 100]

    clicker, reward = make_member(500), make_reward()
    request_id = uuid4()
    assert at_once(*(partial(take, fresh(clicker), reward, request_id=request_id) for _ in range(3))) == 0
    assert balance_of(clicker) == 400

    redemption, now = clicker.redemptions.get(), at("2026-07-03")
    moves = [cancel_redemption, cancel_redemption, fulfil]
    at_once(*(partial(move, redemption=fresh(redemption), now=now) for move in moves))
    outcome = (fresh(redemption).status, balance_of(clicker), Reward.objects.get(pk=reward.pk).taken)
    assert outcome in [(Redemption.Status.CANCELLED, 500, 0), (Redemption.Status.FULFILLED, 400, 1)]
    assert list(audit.problems()) == []


def joins_and_sweeps_at_once_pay_each_event_once():
    make_mission("e_bill", 100)
    contract = make_contract()
    assert at_once(*[partial(join, contract)] * 3) == 0

    make_mission("direct_debit", 150)
    make_campaign()
    referrer = make_contract("piu-solidale-luce").customer.user
    friend = make_contract("piu-solidale-luce", customer=make_customer(tax_code=ANNA.tax_code))
    record_referral(contract=friend, typed=code_for(user=referrer).code, today=day("2026-07-01"))
    assert at_once(*[partial(swept, "2026-07-02")] * 4) == 0

    assert ledger(Member.objects.get(user=contract.customer.user)) == [("earned", 100), ("earned", 150)]
    assert sorted(Adjustment.objects.values_list("amount", flat=True)) == [-30, -20]
