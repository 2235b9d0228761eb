"""A believable past for the demo's bills, made with the real use cases."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from billing.ledger import owed_on
from billing.models import Bill
from billing.payments.arrears.chase_arrears import chase_arrears
from billing.payments.arrears.formal_notice import issue_notice
from billing.payments.cards import simulator
from billing.payments.cards.save_card import finish_saving_card, start_saving_card
from billing.payments.debits.export_debits import export_debits
from billing.payments.debits.outcomes import fail_debit, settle_debits
from billing.payments.models import CardSetup, Debit, FormalNotice, ReferenceRate
from billing.payments.queries import card_of, uses_test_gateway
from billing.payments.record_payment import record_payment
from offers.models import PaymentMethod
from portal.demo.customers import Roles, morning_of
from pricing.rates import Status
from subscriptions.models import Contract


def settle_run(*, roles: Roles, issue_date: date, runs_ago: int) -> None:
    """Collect one past run's bills on their due date, but for the troubles that the cast asks for."""
    bills = list(Bill.objects.filter(contract__in=roles, issue_date=issue_date).select_related("contract"))
    returned = {
        bill: trouble[1]
        for bill in bills
        if (trouble := roles[bill.contract].returned) and trouble[0] == runs_ago
    }
    _collect(bills, issue_date, returned)
    for bill in bills:
        if (
            bill not in returned
            and roles[bill.contract].forgotten != runs_ago
            and (owed := owed_on(bill)) > 0
        ):
            # A debit bill is still open only if its mandate had stopped.
            by_card = bill.payment_method == PaymentMethod.CARD
            method = PaymentMethod.CARD if by_card else PaymentMethod.TRANSFER
            record_payment(
                bill=bill, amount=owed, paid_date=bill.due_date, key=f"demo:{bill.pk}", method=method
            )


def leave_open_matters(*, contracts: Sequence[Contract], now: datetime) -> None:
    """Saved cards, reminders and a formal notice. The latest bills wait for `export_debits`."""
    today = timezone.localdate(now)
    for contract in contracts:
        if contract.payment_method == PaymentMethod.CARD:
            _save_test_card(contract, now)
    _chase(list(Bill.objects.filter(contract__in=contracts, open__owed__gt=0, due_date__lt=today)), now)
    _add_example_rate(today)


def _collect(bills: list[Bill], day: date, returned: dict[Bill, str]) -> None:
    export_debits(file_format=settings.SDD_FORMAT, now=morning_of(day), which=Q(bill__in=bills))
    debits = Debit.objects.filter(bill__in=bills)
    settle_debits(debits)
    for debit in debits.filter(bill__in=list(returned)):
        day = debit.collection_date + timedelta(days=2)
        fail_debit(debit=debit, reason_code=returned[debit.bill], money_moved=True, today=day)


def _save_test_card(contract: Contract, now: datetime) -> None:
    if uses_test_gateway() and not card_of(contract.customer_id):
        start_saving_card(contract=contract, now=now)
        setup = CardSetup.objects.filter(contract=contract).latest("pk")
        simulator.enter_card(setup.page_id, simulator.WORKING_CARD)
        finish_saving_card(setup=setup, now=now)


def _chase(bills: list[Bill], now: datetime) -> None:
    """The oldest debt gets its formal notice; any other that is late enough waits for staff."""
    today = timezone.localdate(now)
    for bill in bills:
        reminder_date = bill.due_date + timedelta(days=settings.REMINDER_AFTER_DAYS)
        for day in (min(reminder_date, today), today):
            chase_arrears(today=day, which=Q(bill=bill))
    proposed = FormalNotice.objects.filter(bill__in=bills, sent_date=None)
    if notice := proposed.order_by("bill__due_date", "pk").first():
        issue_notice(notice=notice, channel=FormalNotice.Channel.POST, now=now)


def _add_example_rate(today: date) -> None:
    if not ReferenceRate.objects.exists():
        ReferenceRate.objects.create(
            first_date=date(today.year - 1, 1, 1),
            last_date=date(today.year + 1, 12, 31),
            percent=2,
            status=Status.EXAMPLE,
            source="Demo",
        )
