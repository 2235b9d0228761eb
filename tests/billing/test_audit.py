import json
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from billing.cancel_bill import cancel_bill
from tests.billing.runs import bill_month, make_bill

pytestmark = pytest.mark.django_db

FIRST = "(SELECT min(id) FROM billing_bill)"


@pytest.fixture(autouse=True)
def _bills():
    contract = make_bill().contract
    bill_month(contract, date(2026, 8, 1), "1", "2", "3")
    cancel_bill(bill=make_bill(), reason="test", today=date(2026, 9, 9))


def test_untouched_bills_pass():
    out = StringIO()
    call_command("audit", "--json", stdout=out)

    assert json.loads(out.getvalue()) == {"problems": []}


@pytest.mark.parametrize(
    ("tampering", "problem"),
    [
        (
            f"UPDATE billing_billline SET unit_price = 1, amount = 74 WHERE bill_id = {FIRST} AND position = 1",
            "SOR-2026-0000001: 2026-07 prices -62.59 EUR differently from its lines (energy)",
        ),
        (
            f"UPDATE billing_bill SET vat = vat + 1, total = total + 1, amount_due = total + 1 WHERE id = {FIRST}",
            "SOR-2026-0000001: vat is",
        ),
        (f"UPDATE billing_bill SET due_date = '2030-01-01' WHERE id = {FIRST}", "due_date is 2030-01-01"),
        (
            f"UPDATE billing_bill SET sequence = 9 WHERE id = {FIRST}",
            "Sorgenia 2026: 4 bills are numbered 2 to 9",
        ),
        ("DELETE FROM billing_bill WHERE kind = 'credit_note'", "4 numbers were taken"),
        (f"UPDATE billing_ledgerentry SET amount = 1 WHERE bill_id = {FIRST}", "the ledger has 1.00"),
        (
            """UPDATE billing_billedmonth SET inputs = inputs - 'supply'""",
            "cannot be priced from its frozen inputs",
        ),
        (
            """UPDATE billing_ratesheet SET answers = jsonb_set(answers, '{0,0,2}', '"9"')""",
            "was changed after",
        ),
        (
            "DELETE FROM billing_billline WHERE position = 1 AND quantity < 0",
            "its lines do not reverse those of the bill that it cancels",
        ),
    ],
)
def test_tampering_is_reported(tampering, problem):
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL session_replication_role = replica")
        cursor.execute(tampering)
    out = StringIO()

    with pytest.raises(CommandError, match="Problems found"):
        call_command("audit", stdout=out)

    assert problem in out.getvalue()
