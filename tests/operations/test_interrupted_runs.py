from datetime import date

import pytest

from billing.run_bills import start_run
from tests.billing.runs import at, run
from tests.factories import make_contract

JULY, AUGUST = date(2026, 7, 1), date(2026, 8, 1)


@pytest.fixture
def contracts(db):
    return [make_contract(start_date=date(2026, 6, 1), yearly_consumption=2700) for _ in range(2)]


@pytest.fixture
def interrupted(contracts):
    return start_run(month=JULY, now=at(date(2026, 8, 5)))


def is_running(bill_run):
    bill_run.refresh_from_db()
    return bill_run.finished_at is None


@pytest.mark.parametrize("month", [JULY, AUGUST])
def test_a_later_run_that_covers_it_closes_it(interrupted, month):
    run(month)

    assert not is_running(interrupted)
    assert not interrupted.chunks.filter(is_done=False).exists()


def test_a_run_for_an_earlier_month_or_for_some_contracts_or_a_dry_one_leaves_it_open(interrupted, contracts):
    run(date(2026, 6, 1))
    run(JULY, contract_ids=[contracts[0].pk])
    run(JULY, dry_run=True)

    assert is_running(interrupted)
