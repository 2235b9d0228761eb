import re
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from subscriptions.correct_details import correct_point
from tests.factories import make_contract
from tests.subscriptions.stories import day

pytestmark = pytest.mark.django_db


def test_a_points_contracts_are_locked_in_the_bill_runs_order():
    first = make_contract("sunlight-gas", day("2026-01-01"), end_date=day("2026-03-01"), status="ended")
    second = make_contract("sunlight-gas", day("2026-03-01"), point=first.point)

    with CaptureQueriesContext(connection) as queries:
        correct_point(point=first.point, values={"c": Decimal("1.02")})

    locked = re.findall(r'"id" = (\d+) .*FOR NO KEY UPDATE', "\n".join(each["sql"] for each in queries))
    assert locked == [str(first.pk), str(second.pk)]
