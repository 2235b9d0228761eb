import pytest

from tests.billing.runs import at
from tests.portal.household import TODAY


@pytest.fixture(autouse=True)
def _today(time_machine):
    time_machine.move_to(at(TODAY))
