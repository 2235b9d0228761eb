import json

import pytest
import time_machine
from django.core.management import CommandError, call_command

from tests.billing.runs import make_bill
from tests.loyalty.programme import make_member, make_mission
from tests.subscriptions.stories import at, day, new_version

pytestmark = pytest.mark.django_db


def test_it_reports_its_work_and_fails_on_a_year_that_cannot_be_closed(capsys):
    make_member()
    make_mission("e_bill")
    make_bill(new_version("piu-solidale-luce", billing_frequency="monthly"), day("2026-07-01"))
    with time_machine.travel(at("2027-02-01")), pytest.raises(CommandError, match="fall-back charity"):
        call_command("sweep_loyalty", "--json")
    assert json.loads(capsys.readouterr().out)["missions_awarded"] == 1
