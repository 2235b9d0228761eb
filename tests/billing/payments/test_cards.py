"""The real Stripe SDK against the stand-in."""

import os
import subprocess
import sys
from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from billing.cancel_bill import cancel_bill
from billing.ledger import owed_on, unused_credit
from billing.payments import tasks
from billing.payments.audit import problems
from billing.payments.cards import simulator
from billing.payments.cards.pay_by_card import UnableToPayByCard, pay_by_card
from billing.payments.cards.save_card import finish_saving_card, start_saving_card
from billing.payments.models import CardSetup
from billing.payments.queries import card_of
from billing.payments.record_payment import record_payment
from tests.billing.payments.bank_files import (
    DUE,
    ISSUED,
    after_due,
    credit_for,
    export,
    load,
    mails,
    make_bill,
    make_debit,
    statement,
    status_of,
)
from tests.billing.payments.stripe_stand_in import DECLINED, NEEDS_AUTHENTICATION, WORKS
from tests.billing.runs import at
from tests.factories import make_contract
from tests.subscriptions.stories import new_version

NOW = at(ISSUED)


@pytest.fixture(autouse=True)
def _the_audit_stays_clean(db):
    with time_machine.travel(NOW, tick=False):
        yield
    assert list(problems()) == []


@pytest.fixture
def sweep(django_capture_on_commit_callbacks):
    def sweep(now):
        with time_machine.travel(now), django_capture_on_commit_callbacks(execute=True):
            tasks.sweep_card_payments()

    return sweep


def open_card_page(contract, now=NOW):
    start_saving_card(contract=contract, now=now)
    return CardSetup.objects.latest("pk").page_id


def save_card(stripe, contract, number=WORKS):
    page_id = open_card_page(contract)
    stripe.complete_page(page_id, number)
    assert stripe.send_event("checkout.session.completed", stripe.sessions[page_id]) == 200


def pay(stripe, bill, **options):
    page_id = pay_by_card(bill=bill, now=NOW, **options).page_id
    intent = stripe.complete_page(page_id)
    assert stripe.send_event("checkout.session.completed", stripe.sessions[page_id]) == 200
    return intent


def test_a_bill_paid_by_card_is_not_debited_whatever_events_follow(stripe):
    bill = make_bill()
    intent = pay(stripe, bill)
    for kind in ("payment_intent.succeeded", "payment_intent.payment_failed", "payment_intent.succeeded"):
        assert stripe.send_event(kind, intent._export()) == 200
    assert stripe.cents_taken() == [bill.amount_due * 100]
    assert (owed_on(bill), unused_credit(bill.contract_id), export().files) == (0, 0, [])
    assert len(mails("card_paid")) == 1


def test_only_signed_and_fresh_events_count(stripe):
    bill = make_bill()
    event = (
        "payment_intent.succeeded",
        stripe.complete_page(pay_by_card(bill=bill, now=NOW).page_id)._export(),
    )
    assert (stripe.send_event(*event, secret="whsec_other"), stripe.send_event(*event, age=3600)) == (
        400,
        400,
    )
    assert stripe.send_event("customer.created", {"id": "cus_1", "metadata": {"lucerna_key": "x"}}) == 200
    assert owed_on(bill) == bill.amount_due


def test_with_the_file_gone_the_second_payment_becomes_credit(stripe):
    debit = make_debit()
    with pytest.raises(UnableToPayByCard, match="already with the bank"):
        pay_by_card(bill=debit.bill, now=NOW)
    pay(stripe, debit.bill, despite_debit=True)
    load(statement(credit_for(debit)))
    assert (owed_on(debit.bill), unused_credit(debit.bill.contract_id)) == (0, debit.amount)


def test_an_open_page_holds_the_debit_until_it_is_closed(stripe, sweep):
    bill = make_bill()
    pay_by_card(bill=bill, now=NOW)
    pay_by_card(bill=bill, now=NOW)
    assert ([each["status"] for each in stripe.sessions.values()], export().files) == (
        ["expired", "open"],
        [],
    )
    sweep(NOW + timedelta(hours=1))
    assert export().files[0].total == bill.amount_due


def test_the_sweep_finds_a_payment_whose_webhook_was_lost(stripe, sweep):
    bill = make_bill()
    stripe.complete_page(pay_by_card(bill=bill, amount=Decimal(20), now=NOW).page_id)
    sweep(NOW + timedelta(hours=1))
    assert export().files[0].total == bill.amount_due - 20


def test_cancelling_the_bill_closes_its_page(stripe, django_capture_on_commit_callbacks):
    payment = pay_by_card(bill=make_bill(), now=NOW)
    with django_capture_on_commit_callbacks(execute=True):
        cancel_bill(bill=payment.bill, reason="Wrong", today=ISSUED)
    assert stripe.sessions[payment.page_id]["status"] == "expired"


def test_refusals_leave_the_debit_alone(stripe):
    bill = make_bill()
    for amount in ("0.49", "1000"):
        with pytest.raises(UnableToPayByCard, match="at least"):
            pay_by_card(bill=bill, amount=Decimal(amount), now=NOW)
    with pytest.raises(UnableToPayByCard, match="cannot be paid by card"):
        pay_by_card(bill=make_bill("sonnen-energia"), now=NOW)
    stripe.lose_answers_to = "/sessions"
    with pytest.raises(UnableToPayByCard, match="not available"):
        pay_by_card(bill=bill, now=NOW)
    assert len(export().files) == 2


def test_refunds_and_disputes_follow_the_gateway(stripe):
    bill = make_bill()
    intent = pay(stripe, bill)

    def owed_after(kind):
        stripe.send_event(kind, {"id": "x", "payment_intent": intent.id})
        return owed_on(bill)

    stripe.refund(intent, 1050)
    assert owed_after("charge.refunded") == owed_after("charge.refunded") == Decimal("10.50")
    stripe.dispute(intent, "needs_response")
    assert owed_after("charge.dispute.created") == bill.amount_due
    stripe.dispute(intent, "appeal_under_review")
    assert owed_after("charge.dispute.updated") == bill.amount_due
    stripe.dispute(intent, "won")
    assert owed_after("charge.dispute.closed") == Decimal("10.50")


@pytest.mark.parametrize("status", ["failed", "canceled"])
def test_a_refund_that_does_not_go_through_leaves_the_bill_paid(stripe, status):
    bill = make_bill()
    intent = pay(stripe, bill)
    refund = stripe.refund(intent, 1050)
    stripe.send_event("charge.refunded", {"id": "x", "payment_intent": intent.id})
    assert owed_on(bill) == Decimal("10.50")

    refund.status = status
    stripe.send_event("refund.failed", refund._export())

    assert (intent.latest_charge.amount_refunded, owed_on(bill)) == (1050, 0)


def test_a_saved_card_is_charged_on_the_due_date(stripe, sweep):
    bill = make_bill()
    save_card(stripe, bill.contract)
    sweep(at(after_due(-1)))
    assert (status_of(bill, ISSUED), export().files, stripe.cents_taken()) == ("card_scheduled", [], [])
    sweep(at(DUE))
    sweep(at(DUE))
    assert (status_of(bill, DUE), stripe.cents_taken()) == ("paid", [bill.amount_due * 100])


@pytest.mark.parametrize("lost", ["/payment_intents", "/confirm"])
def test_a_time_out_charges_once_even_after_the_keys_have_expired(stripe, sweep, lost):
    bill = make_bill()
    save_card(stripe, bill.contract)
    stripe.lose_answers_to = lost
    sweep(at(DUE))
    assert status_of(bill, DUE) == "in_progress"
    stripe.lose_answers_to = None
    stripe.answers.clear()
    sweep(at(after_due(3)))
    assert (owed_on(bill), stripe.cents_taken()) == (0, [bill.amount_due * 100])


def test_a_delayed_charge_is_dropped_if_the_bill_was_paid_meanwhile(stripe, sweep):
    bill = make_bill()
    save_card(stripe, bill.contract)
    stripe.lose_answers_to = "/payment_intents"
    sweep(at(DUE))
    record_payment(bill=bill, amount=bill.amount_due, paid_date=DUE, key="a")
    stripe.lose_answers_to = None
    sweep(at(DUE))
    assert (stripe.cents_taken(), bill.card_payments.get().status) == ([], "abandoned")


@pytest.mark.parametrize(
    ("number", "words"), [(DECLINED, "was declined"), (NEEDS_AUTHENTICATION, "confirm this payment")]
)
def test_a_card_that_fails_leaves_the_bill_to_the_customer(stripe, sweep, number, words):
    bill = make_bill()
    save_card(stripe, bill.contract, number)
    sweep(at(DUE))
    sweep(at(after_due(10)))
    [mail] = mails("card_failed")
    assert words in mail
    assert (status_of(bill, DUE), bill.card_payments.count()) == ("returned", 1)
    pay(stripe, bill)
    assert owed_on(bill) == 0


def test_the_card_saved_last_wins_whatever_the_order_of_events(stripe):
    contract = make_bill().contract
    earlier, later = open_card_page(contract), open_card_page(contract, NOW + timedelta(minutes=1))
    stripe.complete_page(earlier, DECLINED)
    stripe.complete_page(later, WORKS)
    for page_id in (later, earlier, later):
        stripe.send_event("checkout.session.completed", stripe.sessions[page_id])
    assert str(card_of(contract.customer_id)) == "Visa •••• 4242"


def test_late_news_of_a_card_does_not_undo_a_newer_mandate(stripe):
    contract = make_bill().contract
    page_id = open_card_page(contract, contract.mandate.signed_at - timedelta(minutes=5))
    stripe.complete_page(page_id, WORKS)

    stripe.send_event("checkout.session.completed", stripe.sessions[page_id])

    contract.refresh_from_db()
    assert (contract.payment_method, bool(card_of(contract.customer_id))) == ("sdd", True)


@pytest.mark.parametrize(
    ("choices", "method"),
    [([], "card"), (["transfer"], "transfer"), (["transfer", "card"], "card"), (["cash"], "card")],
)
def test_late_news_of_a_card_does_not_undo_a_newer_choice(stripe, client, choices, method):
    contract = make_contract(new_version("sunlight-luce", payment_methods=["sdd", "card", "transfer"]))
    page_id = open_card_page(contract)
    stripe.complete_page(page_id, WORKS)
    client.force_login(contract.customer.user)
    for choice in choices:
        client.post(reverse("payments:use_method", args=[contract.public_id]), {"method": choice})

    stripe.send_event("checkout.session.completed", stripe.sessions[page_id])

    contract.refresh_from_db()
    assert (contract.payment_method, bool(card_of(contract.customer_id))) == (method, True)


def test_a_card_with_no_funds_is_tried_twice(sweep):
    bill = make_bill()
    simulator.enter_card(open_card_page(bill.contract), "9995")
    finish_saving_card(setup=CardSetup.objects.get(), now=NOW)
    for days in (0, 4, 5, 20):
        sweep(at(after_due(days)))
    assert [each.created_at.date() for each in bill.card_payments.order_by("pk")] == [DUE, after_due(5)]


@pytest.mark.parametrize(
    ("gateway", "says"), [({}, "none"), ({"CARD_GATEWAY": "test"}, "production refuses it")]
)
def test_production_has_no_test_gateway(gateway, says):
    code = "import runpy; print(runpy.run_path('portal/settings/payments.py')['CARD_GATEWAY'])"
    environment = {"PATH": os.environ["PATH"], "LUCERNA_ENV": "production", "SECRET_KEY": "k" * 50, **gateway}
    result = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert says in (result.stdout or result.stderr)
