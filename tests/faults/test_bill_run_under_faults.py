"""Each test breaks something while six new contracts are billed, in three chunks, by two real workers."""

import json
from contextlib import ExitStack
from datetime import timedelta
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.models import Count, F
from django.utils import timezone

from accounts.models import Message
from accounts.tasks import sweep_messages
from billing.documents.tasks import sweep_bills
from billing.models import Bill, BillRun, RunChunk
from billing.tasks import bill_chunk, run_last_month
from portal.demo.example_rates import add_example_rates
from pricing.periods import add_months
from subscriptions.models import Contract
from tests import processes
from tests.factories import make_contract, set_consumption
from tests.faults.cluster import Cluster
from tests.processes import wait_until

pytestmark = pytest.mark.xdist_group("faults")


@pytest.fixture(scope="module")
def month():
    """The workers read the real clock."""
    return add_months(timezone.localdate().replace(day=1), -1)


@pytest.fixture(scope="module")
def cluster(django_db_blocker, month):
    with TemporaryDirectory(prefix="lucerna-faults-") as folder, ExitStack() as stack:
        cluster = Cluster(Path(folder), stack)
        cluster.start_worker("first")
        cluster.start_worker("second")
        with django_db_blocker.unblock(), cluster.connected():
            call_command("bootstrap", stdout=StringIO())
            add_example_rates(since=add_months(month, -1), today=timezone.localdate())
        yield cluster


@pytest.fixture(autouse=True)
def _six_new_contracts(cluster, django_db_blocker, month, request):
    with django_db_blocker.unblock(), cluster.connected():
        for offer in ("sunlight-luce", "sonnen-energia") * 3:
            set_consumption(make_contract(offer, start_date=month), month, "74", "70", "81")
        yield
    request.node.add_report_section("teardown", "workers", cluster.worker_log())


def audit():
    output = StringIO()
    call_command("audit", "--json", stdout=output)
    return json.loads(output.getvalue())["problems"]


def all_mailed():
    return not Bill.objects.exclude(delivery__message__status=Message.Status.SENT).exists()


def wait_for_the_run():
    unfinished = BillRun.objects.filter(finished_at=None)
    wait_until(lambda: not Contract.objects.filter(bills=None) and not unfinished.exists(), "the run ends")


def sweep_until_mailed(cluster):
    """What beat does, with the waiting cut short."""

    def sweep():
        earlier = timedelta(hours=1)
        Message.objects.filter(status=Message.Status.QUEUED).update(
            created_at=F("created_at") - earlier, retry_at=F("retry_at") - earlier
        )
        cluster.send(sweep_bills)
        cluster.send(sweep_messages)

    wait_until(lambda: all_mailed() or sweep(), "the sweeps have mailed every bill", pause=1)


def assert_billed_and_mailed_once(cluster):
    wait_for_the_run()
    wait_until(all_mailed, "every bill is mailed")

    assert set(Contract.objects.annotate(count=Count("bills")).values_list("count", flat=True)) == {1}
    for series in Bill.objects.values("supplier", "year").distinct():
        sequences = sorted(Bill.objects.filter(**series).values_list("sequence", flat=True))
        assert sequences == list(range(1, len(sequences) + 1))
    assert audit() == []
    assert "IntegrityError" not in cluster.worker_log()  # the locks did it, and not a constraint
    assert sorted(cluster.mail.attachments()) == sorted(f"{bill.number}.pdf" for bill in Bill.objects.all())


def test_after_a_worker_is_killed_one_command_finishes_the_run(cluster, month):
    with cluster.bills_held_back():
        cluster.send(run_last_month)
        victim = cluster.wait_mid_chunk()
        processes.kill(cluster.workers[victim])
    cluster.start_worker(victim)
    unbilled = Contract.objects.filter(bills=None)
    wait_until(lambda: unbilled.count() == 2, "the other worker has done the other chunks")
    assert BillRun.objects.latest("pk").finished_at is None

    assert cluster.bill_run(month)["issued"] == 2

    assert_billed_and_mailed_once(cluster)


def test_a_chunk_whose_process_is_killed_is_delivered_again(cluster):
    with cluster.bills_held_back():
        cluster.send(run_last_month)
        (child,) = psutil.Process(cluster.workers[cluster.wait_mid_chunk()].pid).children()
        child.kill()

    assert_billed_and_mailed_once(cluster)


def test_a_chunk_delivered_to_both_workers_is_billed_once(cluster, month):
    run = BillRun.objects.create(month=month, started_at=timezone.now())
    unbilled = list(Contract.objects.filter(bills=None).values_list("pk", flat=True))
    chunk = RunChunk.objects.create(run=run, contract_ids=unbilled)

    with cluster.bills_held_back():
        cluster.send(bill_chunk, chunk.pk)
        cluster.send(bill_chunk, chunk.pk)
        cluster.wait_mid_chunk()

    assert_billed_and_mailed_once(cluster)
    assert run.chunks.get().issued == 6


def test_two_runs_at_once_share_the_bills(cluster, month):
    with cluster.bills_held_back():
        cluster.send(run_last_month)
        command = cluster.start_bill_run(month)
        cluster.wait_mid_chunk(chunks=4)
    processes.finish(command)

    assert_billed_and_mailed_once(cluster)
    both = BillRun.objects.order_by("-pk")[:2]
    assert sum(RunChunk.objects.filter(run__in=both).values_list("issued", flat=True)) == 6


def test_a_killed_command_leaves_no_process_and_the_next_run_closes_its_run(cluster, month):
    with cluster.bills_held_back():
        command = cluster.start_bill_run(month)
        cluster.wait_mid_chunk()
        command.kill()
        assert command.stdout.read() == ""  # ends only once its children, which share the pipe, have gone
    assert Contract.objects.filter(bills=None).count() == 6

    cluster.send(run_last_month)

    assert_billed_and_mailed_once(cluster)


def test_the_run_outlives_a_crash_of_postgresql(cluster):
    with cluster.bills_held_back():
        cluster.send(run_last_month)
        cluster.wait_mid_chunk()
        connection.close()
        cluster.postgres.stop("immediate")
    cluster.postgres.start()

    assert_billed_and_mailed_once(cluster)


def test_after_redis_loses_every_task_one_command_and_the_sweeps_catch_up(cluster, month):
    with cluster.bills_held_back():
        cluster.send(run_last_month)
        cluster.wait_mid_chunk()
        cluster.redis.stop()
    unbilled = Contract.objects.filter(bills=None)
    wait_until(lambda: unbilled.count() <= 2, "the chunks under way are committed")
    cluster.redis.start()

    cluster.bill_run(month)
    sweep_until_mailed(cluster)

    assert_billed_and_mailed_once(cluster)


def test_bills_wait_for_a_mail_server_that_is_away(cluster):
    cluster.mail.stop()
    try:
        cluster.send(run_last_month)
        refused = Message.objects.filter(kind="bill_issued", last_error__contains="ConnectionRefusedError")
        wait_until(lambda: refused.count() == 6, "every mail has failed once")
    finally:
        cluster.mail.start()

    sweep_until_mailed(cluster)

    assert_billed_and_mailed_once(cluster)


def test_a_backup_taken_during_a_run_restores_to_a_sound_database(cluster, month, tmp_path):
    cluster.send(run_last_month)
    assert_billed_and_mailed_once(cluster)
    totals = dict(Bill.objects.values_list("number", "total"))
    for _ in range(2):
        set_consumption(make_contract(start_date=month), month, "74", "70", "81")

    with cluster.bills_held_back():
        cluster.send(run_last_month)
        cluster.wait_mid_chunk(chunks=1)
        cluster.postgres_tool("pg_dump", "--format=custom", f"--file={tmp_path}/dump", "postgres")
    assert_billed_and_mailed_once(cluster)
    cluster.postgres_tool("createdb", "restored")
    cluster.postgres_tool("pg_restore", "--single-transaction", "--no-owner", "-drestored", tmp_path / "dump")

    with cluster.connected("restored"):
        assert audit() == []
        assert dict(Bill.objects.values_list("number", "total")) == totals
        with pytest.raises(DatabaseError, match="Cannot update"):
            Bill.objects.update(notes=[])
