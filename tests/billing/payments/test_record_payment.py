from datetime import date
from decimal import Decimal

import pytest

from billing.ledger import owed_on, unused_credit
from billing.payments.record_payment import UnableToRecordPayment, record_payment, reverse_payment
from billing.payments.signals import bill_paid, bill_reopened
from tests.billing.runs import make_bill

pytestmark = pytest.mark.django_db
DAY = date(2026, 8, 20)


@pytest.fixture
def heard():
    events = []

    def listen(signal, **kwargs):
        events.append("paid" if signal is bill_paid else "reopened")

    bill_paid.connect(listen)
    bill_reopened.connect(listen)
    yield events
    bill_paid.disconnect(listen)
    bill_reopened.disconnect(listen)


def test_a_part_payment_then_an_overpayment(heard):
    bill = make_bill()
    record_payment(bill=bill, amount=Decimal(10), paid_date=DAY, key="a")
    assert not record_payment(bill=bill, amount=Decimal(10), paid_date=DAY, key="a")
    assert (owed_on(bill), heard) == (bill.amount_due - 10, [])

    record_payment(bill=bill, amount=bill.amount_due, paid_date=DAY, key="b")
    assert (owed_on(bill), unused_credit(bill.contract_id), heard) == (0, 10, ["paid"])


def test_a_reversal_takes_the_credit_back_before_it_reopens_the_bill(heard):
    bill = make_bill()
    for key in "ab":
        record_payment(bill=bill, amount=bill.amount_due, paid_date=DAY, key=key)

    for _ in range(2):
        reverse_payment(bill=bill, amount=bill.amount_due, today=DAY, key="a", method="transfer")
    assert (owed_on(bill), unused_credit(bill.contract_id), heard) == (0, 0, ["paid"])

    reverse_payment(bill=bill, amount=bill.amount_due, today=DAY, key="b", method="transfer")
    assert (owed_on(bill), heard) == (bill.amount_due, ["paid", "reopened"])


@pytest.mark.parametrize("amount", ["0", "-1", "1.005", "NaN"])
def test_an_amount_that_is_not_money_is_refused(amount):
    with pytest.raises(UnableToRecordPayment, match="zero"):
        record_payment(bill=None, amount=Decimal(amount), paid_date=DAY, key="a")
