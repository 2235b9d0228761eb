"""A believable past for the demo's bills, made with the real use cases."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import groupby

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
from pricing.rates import Status
from subscriptions.models import Contract

# What goes wrong, for the last contracts that pay by direct debit: the bank's reason, and how many days
# late the bill must be by now. The first ends in a formal notice, the second in a reminder.
_RETURNS = (("AC04", 45), ("MS02", 14), ("MD06", 7))
_DAYS_TO_RETURN = timedelta(days=5)


def settle_demo_bills(*, contracts: Sequence[Contract], now: datetime) -> None:
    """Each contract's latest bill stays open. The first contracts are trouble-free."""
    today = timezone.localdate(now)
    bills = list(Bill.objects.filter(contract__in=contracts, open__owed__gt=0).order_by("issue_date", "pk"))
    latest = {bill.contract_id: bill for bill in bills}
    past = [
        bill
        for bill in bills
        if bill is not latest[bill.contract_id] and bill.due_date + _DAYS_TO_RETURN < today
    ]
    by_debit = [each for each in contracts if each.payment_method == PaymentMethod.DIRECT_DEBIT]
    by_hand = [each for each in contracts[1:] if each.payment_method != PaymentMethod.DIRECT_DEBIT]
    returned = {
        bill: code
        for contract, (code, days) in zip(reversed(by_debit[1:]), _RETURNS, strict=False)
        if (bill := _last_due_by(past, contract, today - timedelta(days=days)))
    }
    forgotten = _last_due_by(past, by_hand[-1], today) if by_hand else None

    debited = [bill for bill in past if bill.payment_method == PaymentMethod.DIRECT_DEBIT]
    for issue_date, issued in groupby(debited, lambda bill: bill.issue_date):
        _collect(list(issued), issue_date, returned)
    for bill in past:
        if bill not in returned and bill != forgotten and (owed := owed_on(bill)):
            # A debit bill is still open only if its mandate had stopped.
            method = PaymentMethod.TRANSFER if bill in debited else bill.payment_method
            record_payment(
                bill=bill, amount=owed, paid_date=bill.due_date, key=f"demo:{bill.pk}", method=method
            )
    for contract in contracts:
        if contract.payment_method == PaymentMethod.CARD and not (
            forgotten and forgotten.contract_id == contract.pk
        ):
            _save_test_card(contract, now)
    _chase([bill for bill in [*returned, forgotten] if bill], now)
    _add_example_rate(today)


def _last_due_by(bills: list[Bill], contract: Contract, day: date) -> Bill | None:
    return next(
        (each for each in reversed(bills) if each.contract_id == contract.pk and each.due_date <= day), None
    )


def _collect(bills: list[Bill], day: date, returned: dict[Bill, str]) -> None:
    export_debits(file_format=settings.SDD_FORMAT, now=_morning_of(day), which=Q(bill__in=bills))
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


def _morning_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(9)))
