"""The statement, the list of open bills and the audit all agree with the entries."""

import random
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest

from billing.ledger import owed_on, unused_credit
from billing.models import OpenBill
from billing.payments.audit import problems
from billing.payments.cards.pay_by_card import pay_by_card
from billing.payments.correct_balance import refund_credit, write_off
from billing.payments.debits.outcomes import settle_debits
from billing.payments.models import CardPayment, Debit
from billing.payments.queries import balance_of, position_of, standings, statement_of, statement_row
from billing.payments.record_payment import UnableToRecordPayment, record_payment, reverse_payment
from tests.billing.payments.bank_files import DUE, ISSUED, after_due, make_bill, make_debit
from tests.billing.runs import at, bill_month

pytestmark = pytest.mark.django_db


def test_the_balance_equals_the_entries_after_any_story():
    first = make_bill()
    contract, chance = first.contract, random.Random(6)
    bills = [first, bill_month(contract, date(2026, 8, 1), "70", "70", "70")]
    expected = sum(bill.amount_due for bill in bills)
    for step in range(40):
        bill, day = chance.choice(bills), after_due(chance.randrange(40))
        amount, key = Decimal(chance.randrange(1, 6000)).scaleb(-2), str(step)
        with suppress(UnableToRecordPayment):
            match chance.randrange(5):
                case 0:
                    reverse_payment(bill=bill, amount=amount, today=day, key=key, method="sdd")
                    expected += amount
                case 1:
                    refund_credit(contract=contract, amount=amount, today=day, key=key)
                    expected += amount
                case 2:
                    write_off(bill=bill, amount=amount, reason="Goodwill", today=day, key=key)
                    expected -= amount
                case _:
                    record_payment(bill=bill, amount=amount, paid_date=day, key=key)
                    expected -= amount
        assert dict(OpenBill.objects.values_list("bill", "owed")) == {
            each.pk: owed_on(each) for each in bills if owed_on(each)
        }
        assert min(unused_credit(contract.pk), *map(owed_on, bills)) >= 0

    rows = [statement_row(entry) for entry in statement_of(contract)]
    position = position_of(contract.customer.user, DUE)
    assert rows[0].balance == sum(row.amount for row in rows) == balance_of(contract) == expected
    assert position.owed - position.credit == expected


def test_a_refund_is_recorded_once_and_never_exceeds_the_credit():
    bill = make_bill()
    record_payment(bill=bill, amount=bill.amount_due + 30, paid_date=DUE, key="a")
    for _ in range(2):
        refund_credit(contract=bill.contract, amount=Decimal(20), today=DUE, key="b")
    with pytest.raises(UnableToRecordPayment, match="more than 10,00"):
        refund_credit(contract=bill.contract, amount=Decimal(20), today=DUE, key="c")


def test_any_number_of_bills_gets_its_standing_in_five_queries(django_assert_num_queries):
    bills = [make_debit().bill, make_bill(payment_method="transfer"), make_bill(), make_bill()]
    record_payment(bill=bills[2], amount=bills[2].amount_due, paid_date=DUE, key="a")
    write_off(bill=bills[3], amount=bills[3].amount_due, reason="Goodwill", today=DUE, key="b")
    with django_assert_num_queries(5):
        statuses = [each.status for each in standings(bills, after_due(1)).values()]
    assert statuses == ["in_progress", "overdue", "paid", "written_off"]


def test_the_audit_notices_what_is_out_of_step():
    debit = make_debit()
    settle_debits(Debit.objects.all())
    other = make_bill()
    pay_by_card(bill=other, now=at(ISSUED))
    assert list(problems()) == []

    Debit.objects.update(status="sent", amount=debit.amount + 1)
    CardPayment.objects.update(status="succeeded")
    OpenBill.objects.all().delete()
    found = "\n".join(problems())
    for words in ("list of open bills", "do not add up", "more than the bill allows", "Card payment"):
        assert words in found
    Debit.objects.update(amount=debit.amount)
    assert f"Debit {debit.reference} is sent" in "\n".join(problems())
