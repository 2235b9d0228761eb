import pytest

from billing.add_adjustment import withdraw_adjustment
from loyalty.audit import problems
from loyalty.models import Completion, Redemption, Reward, Statement
from tests.loyalty.programme import LONG_AGO, make_association, make_member, make_reward, take

pytestmark = pytest.mark.django_db


def overspend(redemption):
    redemption.member.entries.create(kind="expired", coins=-1, entry_date=LONG_AGO, key="x")


def invent_a_statement(redemption):
    figures = {"carried_in": 0, "accrued": 5, "payable": 0, "carried_out": 5}
    Statement.objects.create(association=make_association("Banda"), year=2026, **figures)


@pytest.mark.parametrize(
    ("damage", "found"),
    [
        (lambda _: Completion.objects.update(is_reversed=True), "has 100 coins in the ledger instead of 0"),
        (lambda _: Redemption.objects.update(coins=90), "has -100 coins in the ledger instead of -90"),
        (lambda _: Reward.objects.update(taken=0), "counts 0 taken, but has 1"),
        (lambda redemption: withdraw_adjustment(adjustment=redemption.adjustment), "lost its bill credit"),
        (overspend, "the balance is -1"),
        (invent_a_statement, "accrues 5.00, but its contracts gave 0"),
    ],
)
def test_each_kind_of_damage_is_found(damage, found):
    member = make_member(100)
    redemption = take(member, make_reward("bill_credit"), contract=member.customer.contracts.get())
    assert list(problems()) == []
    damage(redemption)
    [problem] = problems()
    assert found in problem
