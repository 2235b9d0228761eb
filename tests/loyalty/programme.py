"""Builders and moves for loyalty tests. Days are ISO text."""

from decimal import Decimal
from uuid import uuid4

from billing.payments.record_payment import record_payment
from loyalty.greeners import membership
from loyalty.greeners.confirm_mission import confirm_mission
from loyalty.greeners.redeem import redeem
from loyalty.models import Association, Campaign, Mission, Reward
from loyalty.sweep import sweep
from offers.models import Supplier
from tests.factories import make_contract
from tests.subscriptions.stories import at, day

LONG_AGO = day("2020-01-01")


def make_mission(trigger, coins=100, **fields):
    defaults = {"name": trigger, "first_date": LONG_AGO, "max_times": None}
    return Mission.objects.create(trigger=trigger, coins=coins, **defaults | fields)


def make_reward(kind="donation", coins=100, **fields):
    defaults = {"name": "Premio", "first_date": LONG_AGO, "credit": 5 if kind == "bill_credit" else 0}
    return Reward.objects.create(kind=kind, coins=coins, **defaults | fields)


def sinergas():
    return Supplier.objects.get(slug="sinergas")


def make_campaign(**fields):
    defaults = {"first_date": LONG_AGO, "referrer_credit": Decimal(30), "friend_credit": Decimal(20)}
    return Campaign.objects.create(supplier=sinergas(), **defaults | fields)


def make_association(name, **fields):
    return Association.objects.create(supplier=sinergas(), name=name, **fields)


def join(contract, on="2026-07-01"):
    return membership.join(user=contract.customer.user, consents=True, now=at(on))


def give(member, coins, on="2026-07-01"):
    return confirm_mission(member=member, mission=make_mission("manual", coins), occasion="fair", now=at(on))


def make_member(coins=0, on="2026-07-01", **contract_fields):
    member = join(make_contract(**contract_fields), on)
    if coins:
        give(member, coins, on)
    return member


def take(member, reward, on="2026-07-02", **options):
    defaults = {"request_id": uuid4(), "agreed_coins": reward.coins}
    return redeem(member=member, reward=reward, now=at(on), **defaults | options)


def pay(bill, on, amount=None, key=None):
    record_payment(bill=bill, amount=amount or bill.amount_due, paid_date=day(on), key=key or str(uuid4()))


def swept(on):
    return sweep(now=at(on))


def ledger(member):
    return list(member.entries.order_by("pk").values_list("kind", "coins"))
