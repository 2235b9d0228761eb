from datetime import UTC, date, datetime

import pytest

from offers.copy_version import copy_version
from offers.models import Offer
from offers.queries import open_version, open_versions
from portal.demo.editions import add_demo_editions
from tests.factories import offer_version

pytestmark = pytest.mark.django_db

NOVEMBER = datetime(2025, 11, 26, tzinfo=UTC)


@pytest.mark.parametrize(
    ("slug", "utc", "is_open"),
    [
        ("sunlight-luce", "2025-10-31 22:59:59", False),
        ("sunlight-luce", "2025-10-31 23:00:00", True),
        ("sunlight-luce", "2025-11-30 22:59:59.999999", True),
        ("sunlight-luce", "2025-11-30 23:00:00", False),
        ("sonnen-energia", "2023-04-30 21:59:59", True),
        ("sonnen-energia", "2023-04-30 22:00:00", False),
    ],
)
def test_a_window_holds_to_the_last_second_in_rome(slug, utc, is_open):
    assert bool(open_version(slug, at=datetime.fromisoformat(f"{utc}Z"))) is is_open


def test_the_newest_open_version_wins_over_drafts_and_renewal_terms():
    first = offer_version("sunlight-luce")
    second = copy_version(version=first, published_at=NOVEMBER)
    copy_version(version=first)
    copy_version(version=first, published_at=NOVEMBER, first_sign_up_date=None, last_sign_up_date=None)

    assert list(open_versions(at=NOVEMBER).filter(offer=first.offer)) == [second]


def test_an_unlisted_offer_is_closed():
    Offer.objects.filter(slug="sunlight-luce").update(is_listed=False)

    assert [each.offer.slug for each in open_versions(at=NOVEMBER)] == ["piu-solidale-luce", "sunlight-gas"]


def test_the_demo_reopens_every_offer_once_and_keeps_the_originals():
    now = datetime(2026, 12, 21, tzinfo=UTC)

    editions = add_demo_editions(now=now)

    assert add_demo_editions(now=now) == editions
    assert [(each.number, each.name[-6:]) for each in editions] == [(2, "(demo)")] * 5
    assert offer_version("piu-solidale-luce").last_sign_up_date == date(2026, 1, 21)
    assert offer_version("piu-solidale-luce", 2).start_dates == [
        {"signed_by": "2026-12-31", "starts": "2027-02-01"},
        {"signed_by": "2027-01-31", "starts": "2027-03-01"},
        {"signed_by": "2027-02-28", "starts": "2027-04-01"},
    ]
