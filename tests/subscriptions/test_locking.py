import re
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from subscriptions.correct_details import correct_point
from subscriptions.end_supply import cancel
from tests.factories import make_contract
from tests.subscriptions.stories import day

pytestmark = pytest.mark.django_db


def locked_in(queries):
    statements = "\n".join(each["sql"] for each in queries)
    ids = re.findall(r'"subscriptions_contract"."id" = (\d+) .*FOR NO KEY UPDATE', statements)
    return list(dict.fromkeys(map(int, ids)))


def test_a_points_contracts_are_locked_in_the_bill_runs_order():
    first = make_contract("sunlight-gas", day("2026-01-01"), end_date=day("2026-03-01"), status="ended")
    second = make_contract("sunlight-gas", day("2026-03-01"), point=first.point)

    with CaptureQueriesContext(connection) as queries:
        correct_point(point=first.point, values={"c": Decimal("1.02")})

    assert locked_in(queries) == [first.pk, second.pk]


def test_cancelling_a_successor_locks_the_contract_that_it_replaces_first():
    first = make_contract("sunlight-gas", day("2026-01-01"), end_date=day("2026-03-01"))
    second = make_contract(
        "sunlight-gas", day("2026-03-01"), point=first.point, status="pending", replaces=first
    )

    with CaptureQueriesContext(connection) as queries:
        cancel(contract=second, reason="A slip", now=datetime(2026, 2, 2, tzinfo=UTC))

    assert locked_in(queries) == [first.pk, second.pk]
