"""On real connections, started together."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import time_machine
from django.db import connection

from billing.ledger import owed_on, unused_credit
from billing.payments.audit import problems
from billing.payments.cards.pay_by_card import UnableToPayByCard, pay_by_card
from billing.payments.models import CardPayment, Debit
from tests.billing.payments.bank_files import ISSUED, entry, export, load, make_bill, statement
from tests.billing.runs import at


def together(*calls):
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            connection.ensure_connection()
            start.wait()
            return call()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def test_each_race_collects_once(transactional_db, stripe):
    """In one test, since each that commits ends by emptying the database."""
    two_exports_debit_each_bill_once()
    a_bill_goes_to_the_card_or_to_the_file_but_not_both()
    one_webhook_or_one_transfer_twice_at_once_pays_once(stripe)


def two_exports_debit_each_bill_once():
    bills = [make_bill() for _ in range(3)]
    exports = together(export, export)
    assert sorted(len(each.files) for each in exports) == [0, 1]
    assert [debit.bill for debit in Debit.objects.order_by("bill")] == bills


def a_bill_goes_to_the_card_or_to_the_file_but_not_both():
    def start_paying(bill):
        with suppress(UnableToPayByCard):
            pay_by_card(bill=bill, now=at(ISSUED))

    for _ in range(4):
        bill = make_bill()
        together(export, lambda bill=bill: start_paying(bill))
        assert Debit.objects.filter(bill=bill).count() + CardPayment.objects.filter(bill=bill).count() == 1


@time_machine.travel(at(ISSUED))
def one_webhook_or_one_transfer_twice_at_once_pays_once(stripe):
    by_card, by_transfer = make_bill(), make_bill()
    intent = stripe.complete_page(pay_by_card(bill=by_card, now=at(ISSUED)).page_id)
    transfer = entry(by_transfer.amount_due, text=by_transfer.number)

    assert together(*[lambda: stripe.send_event("payment_intent.succeeded", intent._export())] * 2) == [
        200,
        200,
    ]
    together(*(lambda name=name: load(statement(transfer, name=name)) for name in ("A", "A", "B")))

    for bill in (by_card, by_transfer):
        assert (owed_on(bill), unused_credit(bill.contract_id)) == (0, 0)
    assert list(problems()) == []
