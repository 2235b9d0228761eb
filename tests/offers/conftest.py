from datetime import datetime

import pytest
import time_machine

from portal.demo.editions import add_demo_editions
from pricing.bands import ROME


@pytest.fixture
def october(db, settings):
    """A day in October 2026, in English."""
    settings.LANGUAGE_CODE = "en"
    instant = datetime(2026, 10, 15, 12, tzinfo=ROME)
    with time_machine.travel(instant, tick=False):
        yield instant


@pytest.fixture
def now(october):
    """That day, with all five offers open."""
    add_demo_editions(now=october)
    return october
