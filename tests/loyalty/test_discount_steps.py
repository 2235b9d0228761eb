import pytest

from loyalty.discount_steps import ladders_of
from tests.factories import make_contract
from tests.subscriptions.stories import day

pytestmark = pytest.mark.django_db
START = day("2025-12-15")


@pytest.mark.parametrize(
    ("today", "percent", "coming"),
    [
        ("2025-12-01", None, (5, "2025-12-15")),
        ("2026-12-14", 5, (10, "2026-12-15")),
        ("2026-12-15", 10, (15, "2027-12-15")),
        ("2028-12-14", 15, (20, "2028-12-15")),
        ("2028-12-15", 20, None),
    ],
)
def test_the_sconto_fedelta_steps_up_on_each_anniversary(today, percent, coming):
    [ladder] = ladders_of(make_contract(start_date=START), day(today))
    assert (ladder.current and ladder.current.percent) == percent
    assert (ladder.next and (ladder.next.percent, str(ladder.next.period.start))) == coming


def test_no_step_is_promised_past_the_end_of_the_supply():
    [ladder] = ladders_of(make_contract(start_date=START, end_date=day("2026-12-15")), day("2026-11-01"))
    assert ladder.next is None


def test_a_flat_discount_is_no_ladder():
    assert list(ladders_of(make_contract("piu-solidale-luce"), START)) == []
