import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import connection

from billing import audit
from billing.models import Bill
from tests.billing.runs import at, run
from tests.factories import make_contract

AUGUST = date(2026, 8, 1)


def bill_run(*arguments):
    out = StringIO()
    with time_machine.travel(at(date(2026, 9, 5))):
        call_command("bill_run", *arguments, stdout=out)
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


def test_the_report_has_totals_and_holds(db):
    make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    held = make_contract("sunlight-gas", AUGUST, yearly_consumption=900)

    assert f"1 held. No value for PSV in 2026-08. ({held.point.code})" in bill_run(
        "--month=2026-08", "--dry-run"
    )
    report = bill_run("--month=2026-08", "--json")

    assert (report["issued"], report["held"], report["total"]) == (1, 1, str(Bill.objects.get().total))
    assert bill_run("--month=2026-08", "--json")["total"] == "0.00"


@pytest.mark.parametrize(
    ("argument", "cause"), [("--month=2026-13", "not a month"), ("--workers=0", "not a whole number from 1")]
)
def test_bad_arguments_are_named(argument, cause):
    with pytest.raises(CommandError, match=cause):
        bill_run("--month=2026-08", argument)


@pytest.fixture
def twelve_contracts(transactional_db, settings):
    settings.BILL_RUN_CHUNK_SIZE = 2
    # Tasks run inline here, and Typst's threads do not survive a fork of a process that has used them.
    settings.BILL_DELIVERY = False
    for offer in ("sonnen-energia", "sunlight-luce", "nen-luce") * 4:
        make_contract(offer, AUGUST, yearly_consumption=2700)


def test_several_workers_share_a_run(twelve_contracts):
    assert bill_run("--month=2026-08", "--workers=2", "--json")["issued"] == 12
    assert list(audit.problems()) == []


def test_two_runs_at_once_bill_each_contract_once(twelve_contracts):
    def run_and_close(_):
        try:
            return run(AUGUST).issued
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        issued = list(pool.map(run_and_close, range(2)))

    assert sum(issued) == Bill.objects.values("contract").distinct().count() == Bill.objects.count() == 12
    assert list(audit.problems()) == []
