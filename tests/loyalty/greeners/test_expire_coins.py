import pytest

from accounts.models import Message
from loyalty.greeners.confirm_mission import revoke_confirmation
from loyalty.greeners.queries import standing_of
from loyalty.greeners.redeem import cancel_redemption
from tests.loyalty.programme import give, make_member, make_reward, swept, take
from tests.subscriptions.stories import at, day

pytestmark = pytest.mark.django_db


@pytest.fixture
def member(settings):
    """With 300 coins that last through July 2027, and 200 that last through October."""
    settings.GREENERS_COIN_MONTHS = 12
    member = make_member(300, on="2026-07-15")
    give(member, 200, "2026-10-01")
    return member


def warnings():
    return list(Message.objects.filter(kind="coins_expiring").order_by("pk").values_list("body", flat=True))


def test_the_oldest_coins_are_spent_first_and_the_rest_expire_after_a_warning(member):
    take(member, make_reward(coins=120), "2026-11-01")
    swept("2027-07-01")
    assert warnings() == []

    swept("2027-07-02")
    swept("2027-07-03")
    [warning] = warnings()
    assert "180 " in warning
    assert "31 luglio 2027" in warning

    take(member, make_reward(coins=30), "2027-07-10")
    assert standing_of(member).expiring == (150, day("2027-08-01"))
    assert [swept(on).coins_expired for on in ("2027-07-31", "2027-08-01", "2027-08-01")] == [0, 150, 0]
    assert standing_of(member).balance == 200


def test_a_sweep_that_was_stopped_still_gives_the_whole_warning(member):
    assert [swept(on).coins_expired for on in ("2028-01-10", "2028-02-08", "2028-02-09")] == [0, 0, 500]


def test_a_refund_does_not_make_coins_younger(member):
    redemption = take(member, make_reward(coins=300), "2026-11-01")
    cancel_redemption(redemption=redemption, now=at("2027-06-01"))
    swept("2027-07-02")
    assert swept("2027-08-01").coins_expired == 300


def test_taking_back_new_coins_does_not_use_up_old_ones(member):
    revoke_confirmation(completion=give(member, 100, "2027-01-01"), now=at("2027-01-02"))
    swept("2027-07-02")
    assert swept("2027-08-01").coins_expired == 300


def test_expiry_can_be_turned_off_even_after_a_warning(member, settings):
    swept("2027-07-02")
    settings.GREENERS_COIN_MONTHS = 0
    swept("2030-01-01")
    member.refresh_from_db()
    assert (standing_of(member).balance, standing_of(member).expiring) == (500, None)
