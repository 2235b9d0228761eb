"""Every database test starts as after `bootstrap`: with the reference rates and the five offers."""

import pytest
from django.utils import timezone

from offers.models import Offer
from portal.bootstrap import load_starting_data


def _ensure_starting_data():
    if not Offer.objects.exists():
        load_starting_data(now=timezone.now())


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        _ensure_starting_data()


@pytest.fixture(autouse=True)
def _starting_data(request):
    """A test that commits ends by emptying every table, so the next one loads them again."""
    wanted = {"db", "transactional_db", "live_server"} & set(request.fixturenames)
    if wanted or request.node.get_closest_marker("django_db"):
        request.getfixturevalue("_django_db_helper")
        _ensure_starting_data()
