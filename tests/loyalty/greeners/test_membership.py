import pytest

from loyalty.greeners import membership, queries
from loyalty.greeners.confirm_mission import UnableToConfirm, confirm_mission, revoke_confirmation
from loyalty.load_example_programme import load_example_programme
from loyalty.models import Level, Member
from tests.factories import make_contract
from tests.loyalty.programme import LONG_AGO, give, join, ledger, make_member, make_mission, swept
from tests.subscriptions.stories import at

pytestmark = pytest.mark.django_db


def test_joining_needs_consent_and_an_offer_with_greeners():
    with pytest.raises(membership.UnableToJoin):
        membership.join(user=make_contract().customer.user, consents=False, now=at("2026-07-01"))
    for contract in (make_contract("sonnen-energia"), make_contract(status="ended")):
        with pytest.raises(membership.UnableToJoin):
            join(contract)
    assert not Member.objects.exists()


def test_leaving_gives_up_the_coins_and_joining_again_pays_nothing_twice():
    make_mission("e_bill", 100)
    contract = make_contract()
    member = join(contract)
    join(contract)
    membership.leave(member=member, now=at("2026-07-02"))
    make_mission("direct_debit", 150)
    swept("2026-07-03")
    assert ledger(member) == [("earned", 100), ("forfeited", -100)]
    assert queries.member_of(contract.customer.user) is None

    join(contract, "2026-07-04")
    assert ledger(member)[2:] == [("earned", 150)]
    consents = member.consents.order_by("pk")
    assert [(each.is_given, "Greeners" in each.wording) for each in consents] == [
        (True, True),
        (False, False),
        (True, True),
    ]


@pytest.mark.parametrize(
    ("done", "level", "to_go", "growth"),
    [(0, "Beginner", 4, 1), (3, "Beginner", 1, 1), (4, "Explorer", 4, 2), (16, "Ambassador", 0, 5)],
)
def test_every_four_missions_raise_the_level(done, level, to_go, growth):
    load_example_programme(first_date=LONG_AGO)
    progress = queries.Progress(done, list(Level.objects.all()))
    assert (progress.level.name, progress.missions_to_go, progress.growth) == (level, to_go, growth)


def test_staff_confirm_an_occasion_once_within_the_limit():
    member, mission = make_member(), make_mission("manual", 250, max_times=2)

    def confirm(occasion, mission=mission):
        return confirm_mission(member=member, mission=mission, occasion=occasion, now=at("2026-07-02"))

    confirm("Parco Nord")
    with pytest.raises(UnableToConfirm):
        confirm(" parco  NORD")
    confirm("Parco Sud")
    with pytest.raises(UnableToConfirm):
        confirm("Parco Est")
    with pytest.raises(UnableToConfirm):
        confirm("Any", make_mission("anniversary"))
    assert ledger(member) == [("earned", 250), ("earned", 250)]


def test_a_mistaken_confirmation_is_taken_back_once_and_no_longer_counts_for_the_level():
    member = make_member()
    completion = give(member, 250)
    revoke_confirmation(completion=completion, now=at("2026-07-02"))
    with pytest.raises(UnableToConfirm):
        revoke_confirmation(completion=completion, now=at("2026-07-02"))
    standing = queries.standing_of(member)
    assert (standing.balance, standing.progress.missions_done) == (0, 0)
