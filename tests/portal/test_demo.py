import json
from collections import Counter
from datetime import date
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command

from billing.models import Bill, BilledMonth, Hold
from billing.payments.models import FormalNotice
from billing.payments.queries import standings
from loyalty.models import Member
from subscriptions.models import Application, Contract
from tests.billing.runs import at

pytestmark = pytest.mark.django_db


def command(name, *arguments):
    out = StringIO()
    call_command(name, *arguments, "--json", stdout=out)
    return json.loads(out.getvalue())


# Long after the reference data ends, and on a 1st of March that follows a 29 February.
@pytest.mark.parametrize("today", [date(2026, 12, 31), date(2028, 3, 1)])
def test_the_demo_has_a_year_of_every_kind_of_bill_on_any_date(today, tmp_path):
    with time_machine.travel(at(today)):
        report = command("demo", "--no-serve", "--contracts=10")

        assert not Hold.objects.exists()
        offers = Counter(Bill.objects.values_list("version__offer__slug", flat=True))
        assert len(offers) == 5
        assert min(offers.values()) >= 12
        assert Bill.objects.filter(kind="closing").count() == 1
        assert Bill.objects.filter(notes__has_key="rata_fissa").exists()
        assert BilledMonth.objects.filter(reason="reading").count() == 2
        assert all(bill.rests_on_example for bill in Bill.objects.filter(start_date__gte=date(2027, 1, 1)))

        statuses = Counter(each.status for each in standings(Bill.objects.all(), today).values())
        assert (statuses["returned"], statuses["overdue"] > 0) == (2, True)
        assert statuses["paid"] > 100
        assert FormalNotice.objects.exclude(sent_date=None).count() == 1
        assert (Member.objects.count(), Application.objects.count()) == (1, 3)

        assert command("demo", "--no-serve", "--contracts=10") == report
        assert command("export_debits", "--format=cbi", f"--out={tmp_path}")["files"]
        run = command("bill_run", f"--month={report['month_to_bill']}", "--workers=1")
        assert (run["held"], run["issued"] >= 11) == (0, True)
        assert command("audit") == {"problems": []}


def test_production_has_no_demo(settings):
    settings.PRODUCTION = True

    with pytest.raises(CommandError, match="does not run in production"):
        command("demo", "--no-serve")

    assert not Contract.objects.exists()
