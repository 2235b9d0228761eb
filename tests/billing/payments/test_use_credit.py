"""Nobody is debited, charged or chased for money that the supplier holds for them."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from pypdf import PdfReader

from billing.cancel_bill import cancel_bill
from billing.ledger import owed_on, unused_credit
from billing.payments.arrears.chase_arrears import chase_arrears
from billing.payments.arrears.formal_notice import issue_notice
from billing.payments.cards.charge_saved_cards import reserve_due_charges
from billing.payments.correct_balance import write_off
from billing.payments.models import FormalNotice
from billing.payments.record_payment import record_payment
from billing.reissue import bill_ricalcoli_apart, cancel_and_reissue
from tests.billing.payments.bank_files import (
    DUE,
    ISSUED,
    after_due,
    credit_for,
    entry,
    export,
    load,
    mails,
    make_bill,
    make_debit,
    return_of,
    statement,
    status_of,
)
from tests.billing.runs import at, bill_month
from tests.factories import set_consumption

pytestmark = pytest.mark.django_db


def correct_downwards(bill):
    set_consumption(bill.contract, date(2026, 7, 1), "10", "10", "10")
    ricalcolo = bill_ricalcoli_apart(contract=bill.contract, today=ISSUED)
    assert ricalcolo.total < 0
    return ricalcolo


@pytest.mark.parametrize(
    ("method", "collect"),
    [
        ("sdd", export),
        ("card", lambda: reserve_due_charges(now=at(DUE))),
        ("transfer", lambda: chase_arrears(today=after_due(7))),
    ],
)
def test_a_bill_below_zero_comes_off_an_open_one_before_it_is_collected(method, collect):
    bill = make_bill(payment_method=method)
    left = bill.total + correct_downwards(bill).total
    collect()
    assert (owed_on(bill), unused_credit(bill.contract_id)) == (left, 0)
    assert [each.amount for each in bill.debits.all()] == ([left] if method == "sdd" else [])


def test_credit_leaves_alone_a_bill_whose_debit_is_with_the_bank():
    debit = make_debit()
    ricalcolo = correct_downwards(debit.bill)
    export()
    assert (owed_on(debit.bill), unused_credit(debit.bill.contract_id)) == (debit.amount, -ricalcolo.total)


def test_a_transfer_that_quotes_a_cancelled_bill_pays_its_replacement():
    bill = make_bill(payment_method="transfer")
    replacement = cancel_and_reissue(bill=bill, reason="Wrong address", today=ISSUED)
    load(statement(entry(bill.amount_due, text=bill.number)))
    assert (status_of(replacement, DUE), unused_credit(bill.contract_id)) == ("paid", 0)


def test_two_bills_paid_under_one_number_bring_no_reminder():
    first = make_bill(payment_method="transfer")
    second = bill_month(first.contract, date(2026, 8, 1), "70", "70", "70")
    both = first.amount_due + second.amount_due
    record_payment(bill=second, amount=both, paid_date=second.issue_date, key="a")
    assert (owed_on(first), owed_on(second), unused_credit(first.contract_id)) == (0, 0, 0)
    chase_arrears(today=after_due(60))
    assert mails("reminder") == []


def test_a_cancelled_bill_that_a_return_reopens_is_owed_but_never_debited():
    debit = make_debit()
    load(statement(credit_for(debit)))
    cancel_and_reissue(bill=debit.bill, reason="Wrong address", today=DUE)
    load(statement(return_of(debit, "AM04")), on=after_due(2))
    assert (owed_on(debit.bill), export(after_due(2)).files) == (debit.amount, [])

    chase_arrears(today=after_due(7))
    [reminder] = mails("reminder")
    assert (f"Bill {debit.bill.number} stays cancelled" in reminder, "was due on" in reminder) == (
        True,
        False,
    )

    chase_arrears(today=after_due(21))
    notice = FormalNotice.objects.get(bill=debit.bill)
    issue_notice(notice=notice, channel="post", now=at(after_due(21)))
    letter = " ".join(PdfReader(BytesIO(notice.pdf)).pages[0].extract_text().split())
    assert ("resta annullata" in letter, "è scaduta" in letter) == (True, False)


def test_what_was_written_off_does_not_come_back_as_credit_when_the_bill_is_cancelled():
    bill = make_bill()
    write_off(bill=bill, amount=Decimal(30), reason="Goodwill", today=ISSUED, key="a")
    record_payment(bill=bill, amount=Decimal(10), paid_date=ISSUED, key="b")
    cancel_bill(bill=bill, reason="Wrong meter", today=ISSUED)
    assert (status_of(bill, DUE), owed_on(bill), unused_credit(bill.contract_id)) == ("cancelled", 0, 10)
