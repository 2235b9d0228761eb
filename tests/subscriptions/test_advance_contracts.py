import json
from io import StringIO

import pytest
import time_machine
from django.conf import settings
from django.core.management import CommandError, call_command

from portal.celery import app
from subscriptions.advance_contracts import due_contract_ids
from subscriptions.models import Contract
from tests.factories import make_contract
from tests.subscriptions.stories import accept, at, daily, day, sign, timeline

pytestmark = pytest.mark.django_db


def test_only_contracts_with_something_due_are_selected(django_assert_num_queries):
    early, late = (make_contract("sonnen-energia", day(start)) for start in ("2026-01-01", "2026-03-01"))
    make_contract(status="cancelled")
    assert daily("2026-03-05").contracts == 2

    with django_assert_num_queries(1):
        daily("2026-10-21", mail_works=False)
    assert due_contract_ids(day("2026-10-22")) == [early.pk]
    assert due_contract_ids(day("2026-12-22")) == [early.pk, late.pk]


def test_it_catches_up_in_order_and_sends_no_stale_reminder():
    contract = accept(sign())
    daily("2028-02-01")
    assert timeline(contract)[2:] == [
        ("activated", "2026-01-01"),
        ("renewed", "2027-01-01"),
        ("renewed", "2028-01-01"),
    ]


def test_a_reminder_is_never_sent_twice_even_if_the_contract_is_looked_at_again():
    contract = make_contract("sunlight-luce", day("2026-01-01"))
    for on in ("2026-09-21", "2026-09-21", "2026-12-31"):
        Contract.objects.update(review_date=None)
        daily(on)
    event = contract.events.get()
    assert (event.kind, event.is_late, contract.customer.messages.count()) == ("step_reminder", False, 1)


def test_a_price_step_announced_after_its_deadline_is_marked_for_staff():
    contract = make_contract("sunlight-luce", day("2026-01-01"))
    daily("2026-10-22")
    assert contract.events.get().is_late


def test_one_broken_contract_does_not_stop_the_rest():
    broken, sound = (make_contract(start_date=day("2026-01-01"), status="pending") for _ in range(2))
    broken.terms.all().delete()
    out = StringIO()
    with (
        time_machine.travel(at("2026-01-01")),
        pytest.raises(CommandError, match=f"Contract {broken.pk} stays"),
    ):
        call_command("advance_contracts", "--json", stdout=out)

    assert json.loads(out.getvalue())["contracts"] == 1
    assert dict(Contract.objects.values_list("pk", "status")) == {broken.pk: "pending", sound.pk: "active"}
    assert due_contract_ids(day("2026-01-02")) == [broken.pk]


def test_the_scheduled_task_does_the_same():
    make_contract(start_date=day("2026-01-01"), status="pending")
    with time_machine.travel(at("2026-01-01")):
        app.tasks[settings.CELERY_BEAT_SCHEDULE["advance-contracts"]["task"]].delay()
    assert Contract.objects.get().status == "active"
