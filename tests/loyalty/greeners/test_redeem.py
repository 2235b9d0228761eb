from decimal import Decimal
from uuid import uuid4

import pytest
from django.db import DatabaseError, transaction

from accounts.models import Message
from billing.models import Adjustment
from loyalty import audit
from loyalty.greeners.coins import balance_of
from loyalty.greeners.membership import leave
from loyalty.greeners.redeem import UnableToCancel, UnableToFulfil, UnableToRedeem, cancel_redemption, fulfil
from loyalty.models import Redemption
from tests.billing.runs import bill_month
from tests.factories import make_contract
from tests.loyalty.programme import give, join, ledger, make_member, make_reward, take
from tests.subscriptions.stories import at, day

pytestmark = pytest.mark.django_db
LATER = at("2026-08-10")


def test_goods_wait_in_the_queue_until_fulfilled_and_then_stay():
    member, reward = make_member(100), make_reward("goods", stock=2)
    redemption = take(member, reward, address="Via Roma 1")
    reward.refresh_from_db()
    assert (redemption.status, reward.left, balance_of(member)) == ("waiting", 1, 0)

    fulfil(redemption=redemption, note="Pacco <RR123>", now=LATER)
    assert "Pacco <RR123>" in Message.objects.latest("pk").body
    with pytest.raises(UnableToFulfil):
        fulfil(redemption=redemption, now=LATER)
    with pytest.raises(UnableToCancel):
        cancel_redemption(redemption=redemption, now=LATER)


@pytest.mark.parametrize(
    ("fields", "options", "cause"),
    [
        ({"coins": 101}, {}, "1 "),
        ({"stock": 0}, {}, "run out"),
        ({"last_date": day("2026-07-01")}, {}, "not on offer"),
        ({"first_date": day("2026-07-03")}, {}, "not on offer"),
        ({}, {"agreed_coins": 90}, "changed"),
        ({"kind": "goods"}, {"address": " "}, "where to send"),
        ({"kind": "bill_credit"}, {}, "active supplies"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(settings, fields, options, cause):
    settings.LANGUAGE_CODE = "en"
    member, reward = make_member(100), make_reward(**fields)
    with pytest.raises(UnableToRedeem, match=cause):
        take(member, reward, **options)
    reward.refresh_from_db()
    assert (balance_of(member), reward.taken, Redemption.objects.count()) == (100, 0, 0)


def test_nothing_is_redeemed_before_the_supply_starts_or_onto_someone_elses_bill():
    with pytest.raises(UnableToRedeem):
        take(make_member(100, status="pending"), make_reward())
    with pytest.raises(UnableToRedeem):
        take(make_member(100), make_reward("bill_credit"), contract=make_contract())


def test_a_request_sent_twice_is_one_redemption_and_is_not_another_members():
    member, reward, request_id = make_member(500), make_reward(), uuid4()
    assert take(member, reward, request_id=request_id) == take(member, reward, request_id=request_id)
    assert balance_of(member) == 400
    with pytest.raises(UnableToRedeem):
        take(member, make_reward(), request_id=request_id)

    other = make_member(500)
    theirs = take(other, reward, request_id=request_id)
    assert (theirs.member, balance_of(other), Redemption.objects.count()) == (other, 400, 2)
    assert not Redemption.objects.filter(public_id=request_id).exists()


def test_a_credit_can_be_cancelled_until_it_is_billed():
    contract = make_contract(start_date=day("2026-07-01"))
    member, reward = join(contract), make_reward("bill_credit", stock=1, is_example=True)
    give(member, 100)
    first = take(member, reward, contract=contract)
    cancel_redemption(redemption=first, now=at("2026-07-03"))
    cancel_redemption(redemption=first, now=at("2026-07-03"))
    assert (balance_of(member), Adjustment.objects.count()) == (100, 0)

    second = take(member, reward, "2026-07-04", contract=contract)
    line = bill_month(contract, day("2026-07-01"), 74, 70, 81).lines.get(code="adjustment")
    assert (line.label, line.amount) == ("Greeners: Premio (esempio)", Decimal("-5.00"))
    with pytest.raises(UnableToCancel):
        cancel_redemption(redemption=second, now=LATER)
    assert balance_of(member) == 0
    assert list(audit.problems()) == []


def test_a_refund_after_leaving_is_given_up_too():
    member = make_member(100)
    redemption = take(member, make_reward())
    leave(member=member, now=LATER)
    cancel_redemption(redemption=redemption, now=LATER)
    assert ledger(member)[2:] == [("refunded", 100), ("forfeited", -100)]


def test_the_database_guards_the_ledger_and_the_stock():
    member, reward = make_member(100), make_reward(stock=1)
    for change in (
        lambda: member.entries.update(coins=1000),
        lambda: member.entries.all().delete(),
        lambda: member.entries.create(kind="spent", coins=5, entry_date=LATER, key="x"),
        lambda: type(reward).objects.update(taken=2),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()
