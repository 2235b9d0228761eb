from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.payments.record_payment import reverse_payment
from loyalty import audit
from loyalty.greeners.coins import balance_of
from loyalty.greeners.footprint import QUESTIONS, UnableToAnswer, advice_for, answer_footprint
from loyalty.greeners.settle_missions import settle_missions
from loyalty.models import Mission
from metering.send_self_reading import send_self_reading
from subscriptions.activate import activate
from subscriptions.change_preferences import set_delivery, set_payment_method
from subscriptions.withdraw import withdraw
from tests.billing.runs import make_bill
from tests.factories import make_contract, make_mandate, set_consumption
from tests.loyalty.programme import join, ledger, make_member, make_mission, make_reward, pay, swept, take
from tests.subscriptions.stories import accept, at, day, sign

pytestmark = pytest.mark.django_db


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """Do something on a day, and run the tasks that it queues."""

    def committed(on, action, **arguments):
        with time_machine.travel(at(on)), django_capture_on_commit_callbacks(execute=True):
            action(**arguments)

    return committed


def events(member):
    return sorted(str(each) for each in member.completions.values_list("event_date", flat=True))


def test_a_digital_bill_pays_once_however_often_it_is_switched(committed):
    make_mission("e_bill", 100)
    contract = make_contract(e_bill=False)
    member = join(contract)
    assert ledger(member) == []

    for on in ("2026-07-02", "2026-08-03"):
        type(contract).objects.update(e_bill=False)
        committed(on, set_delivery, contract=contract, e_bill=True, today=day(on))
    swept("2026-08-04")
    assert ledger(member) == [("earned", 100)]


def test_setting_up_direct_debit(committed):
    make_mission("direct_debit", 150)
    contract = make_contract(payment_method="card")
    member = join(contract)
    assert ledger(member) == []

    mandate = make_mandate(contract.customer, contract.supplier)
    choice = {"method": "sdd", "mandate": mandate, "today": day("2026-07-02")}
    committed("2026-07-02", set_payment_method, contract=contract, **choice)
    assert ledger(member) == [("earned", 150)]


def test_self_readings_count_from_joining_within_the_monthly_limit(committed):
    make_mission("self_reading", 50, max_times=1, per="month")
    contract = make_contract("sunlight-gas", yearly_consumption=1400)

    def read(on, value):
        dates = {"read_date": day(on), "today": day(on)}
        committed(on, send_self_reading, contract=contract, values=[Decimal(value)], **dates)

    read("2026-06-30", 90)
    member = join(contract, "2026-07-01")
    read("2026-07-10", 100)
    read("2026-07-10", 101)
    read("2026-07-20", 110)
    read("2026-08-01", 120)
    assert events(member) == ["2026-07-10", "2026-08-01"]


@pytest.mark.parametrize(
    ("paid_on", "short_by", "coins"),
    [("2026-08-25", 0, 30), ("2026-08-29", 0, 30), ("2026-08-30", 0, 0), ("2026-08-10", "0.01", 0)],
)
def test_a_bill_is_on_time_if_paid_in_full_within_four_days_of_its_due_date(
    committed, paid_on, short_by, coins
):
    make_mission("paid_on_time", 30)
    bill = make_bill()
    member = join(bill.contract)
    assert bill.due_date == day("2026-08-25")

    committed(paid_on, lambda: pay(bill, paid_on, bill.amount_due - Decimal(short_by)))
    swept("2026-09-01")
    assert balance_of(member) == coins


@pytest.mark.parametrize(("paid_again_on", "balance"), [("2026-08-20", 0), ("2026-09-10", -30)])
def test_a_returned_payment_takes_its_coins_back_even_if_spent(committed, paid_again_on, balance):
    make_mission("paid_on_time", 30)
    bill = make_bill()
    member = join(bill.contract)
    committed("2026-08-10", lambda: pay(bill, "2026-08-10", key="first"))
    take(member, make_reward(coins=30), "2026-08-11")

    returned = {"amount": bill.amount_due, "today": day("2026-08-15"), "key": "first", "method": "transfer"}
    committed("2026-08-15", reverse_payment, bill=bill, **returned)
    assert ledger(member) == [("earned", 30), ("spent", -30), ("returned", -30)]

    committed(paid_again_on, lambda: pay(bill, paid_again_on))
    swept("2026-09-11")
    assert balance_of(member) == balance
    assert list(audit.problems()) == []


@pytest.mark.parametrize("has_started", [False, True])
def test_a_withdrawn_contract_takes_its_coins_back(committed, has_started):
    make_mission("e_bill", 100)
    contract = accept(sign(on="2025-11-05", early_start=True), start_date=day("2025-11-07"))
    member = join(contract, "2025-11-06")
    if has_started:
        activate(contract=contract, now=at("2025-11-07"))

    receipt = {"name": "Mario Rossi", "receipt_email": "mario@example.com"}
    committed("2025-11-10", withdraw, signed=contract, now=at("2025-11-10"), **receipt)
    assert ledger(member) == [("earned", 100), ("withdrawn", -100)]
    assert swept("2025-11-11").missions_awarded == 0


def test_anniversaries_are_caught_up_and_stop_with_the_supply():
    make_mission("anniversary", 200)
    member = make_member(on="2024-03-01", start_date=day("2024-02-29"), end_date=day("2027-01-01"))
    swept("2025-02-27")
    assert events(member) == []
    for on in ("2025-02-28", "2026-05-01", "2027-03-01"):
        swept(on)
    assert events(member) == ["2025-02-28", "2026-02-28"]


@pytest.mark.parametrize(
    ("last_year", "this_year", "counts"),
    [
        ({"total": 200}, {"total": 190}, True),
        ({"total": 200}, {"total": 191}, False),
        ({"total": 0}, {"total": 0}, False),
        ({"total": 200, "kind": "estimated"}, {"total": 100}, False),
        ({"total": 200}, {"total": 100, "kind": "self"}, False),
        ({"total": 200}, {"total": 100, "covered_days": 20}, False),
    ],
)
def test_using_less_needs_two_whole_months_of_actual_data(committed, last_year, this_year, counts):
    make_mission("used_less", margin_percent=5)
    contract = make_contract()
    member = join(contract)
    set_consumption(contract, day("2025-07-01"), last_year["total"], **last_year)
    committed(
        "2026-08-03", lambda: set_consumption(contract, day("2026-07-01"), this_year["total"], **this_year)
    )
    assert events(member) == (["2026-07-31"] if counts else [])


def test_a_correction_of_either_month_takes_the_coins_back_and_a_stricter_mission_does_not():
    mission = make_mission("used_less", 100, margin_percent=5)
    contract = make_contract()
    member = join(contract)
    set_consumption(contract, day("2025-07-01"), 200)
    set_consumption(contract, day("2026-07-01"), 180)
    swept("2026-08-03")
    Mission.objects.filter(pk=mission.pk).update(margin_percent=50)
    swept("2026-08-04")
    assert ledger(member) == [("earned", 100)]

    set_consumption(contract, day("2025-07-01"), 185)
    for _ in range(2):
        swept("2027-06-01")
    assert ledger(member) == [("earned", 100), ("corrected", -100)]
    assert list(audit.problems()) == []


def test_the_return_of_a_second_payment_leaves_the_coins():
    make_mission("paid_on_time", 30)
    bill = make_bill()
    member = join(bill.contract)
    pay(bill, "2026-08-10")
    pay(bill, "2026-08-25", key="second")
    swept("2026-08-26")
    reverse_payment(
        bill=bill, amount=bill.amount_due, today=day("2026-09-10"), key="second", method="transfer"
    )
    swept("2026-09-11")
    assert ledger(member) == [("earned", 30)]


def test_a_shorter_february_is_no_saving():
    make_mission("used_less")
    contract = make_contract(start_date=day("2024-01-01"))
    member = join(contract, "2025-01-01")
    set_consumption(contract, day("2024-02-01"), 290)
    set_consumption(contract, day("2025-02-01"), 280)
    swept("2025-03-05")
    assert events(member) == []


def test_moving_out_of_f1_compares_shares_with_the_month_before():
    make_mission("out_of_f1", margin_percent=3)
    contract = make_contract()
    member = join(contract)
    set_consumption(contract, day("2026-06-01"), 40, 30, 30)
    set_consumption(contract, day("2026-07-01"), 74, 63, 63)  # 37%
    set_consumption(contract, day("2026-08-01"), 35, 35, 30)
    set_consumption(contract, day("2026-09-01"), 80)
    swept("2026-10-05")
    assert events(member) == ["2026-07-31"]


def test_the_questionnaire_pays_once_a_year_and_gives_advice():
    make_mission("footprint", max_times=1, per="year")
    member = make_member()
    answers = {name: next(iter(question.answers)) for name, question in QUESTIONS.items()} | {"travel": "car"}
    with pytest.raises(UnableToAnswer):
        answer_footprint(member=member, answers=answers | {"meat": "sometimes"}, now=at("2026-07-02"))
    for on in ("2026-07-02", "2026-12-31", "2027-01-01"):
        answer_footprint(member=member, answers=answers, now=at(on))
    assert events(member) == ["2026-07-02", "2027-01-01"]
    assert advice_for(member) == [str(QUESTIONS["travel"].advice)]


def test_only_missions_in_their_dates_pay_and_examples_never_in_production(settings):
    settings.ALLOW_EXAMPLE_VALUES = False
    make_mission("e_bill", 1, last_date=day("2026-06-30"))
    make_mission("e_bill", 2, first_date=day("2026-07-02"))
    make_mission("e_bill", 4, is_example=True)
    make_mission("e_bill", 8, first_date=day("2026-07-01"), last_date=day("2026-07-01"))
    assert ledger(make_member(on="2026-07-01")) == [("earned", 8)]


def test_a_contract_without_greeners_earns_nothing():
    make_mission("e_bill")
    contract = make_contract(e_bill=False)
    make_contract("piu-solidale-luce", customer=contract.customer)
    assert ledger(join(contract)) == []


def test_queries_do_not_grow_with_members():
    members = [make_member() for _ in range(5)]
    for trigger in Mission.Trigger:
        make_mission(trigger)

    def count_queries(some):
        with CaptureQueriesContext(connection) as queries:
            settled = settle_missions(member_ids=[each.pk for each in some], now=at("2026-07-02"))
        assert settled.awarded == 3 * len(some)  # digital bill, direct debit and anniversary
        return len(queries)

    assert count_queries(members[:1]) == count_queries(members[1:])
