import io
from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader

from billing.cancel_bill import cancel_bill
from billing.ledger import owed_on
from billing.models import Adjustment, CanoneCharge
from billing.payments.arrears.ageing import ageing
from billing.payments.arrears.chase_arrears import chase_arrears
from billing.payments.arrears.formal_notice import UnableToIssueNotice, issue_notice, record_receipt
from billing.payments.arrears.instalment_plans import UnableToPlan, decide_plan, request_plan
from billing.payments.debts import debt_on
from billing.payments.models import FormalNotice, ReferenceRate
from billing.payments.record_payment import record_payment, reverse_payment
from tests.billing.payments.bank_files import (
    DUE,
    ISSUED,
    after_due,
    credit_for,
    export,
    load,
    mails,
    make_bill,
    rejection,
    statement,
    status_of,
)
from tests.billing.runs import at, bill_month
from tests.factories import make_contract, make_customer

pytestmark = pytest.mark.django_db


def unpaid_bill(*args, **fields):
    return make_bill(*args, payment_method="transfer", **fields)


def pay(bill, days_late, amount=None):
    amount = Decimal(amount or owed_on(bill))
    record_payment(bill=bill, amount=amount, paid_date=after_due(days_late), key=f"{bill.pk}:{days_late}")


def chase(*days_late):
    for days in days_late:
        chase_arrears(today=after_due(days))


def add_rate(percent, first=date(2026, 1, 1), last=date(2027, 12, 31), **fields):
    ReferenceRate.objects.create(first_date=first, last_date=last, percent=percent, source="Test", **fields)


def interest():
    return [str(each.amount) for each in Adjustment.objects.filter(bears_vat=False).order_by("pk")]


def test_a_reminder_then_a_notice_for_staff():
    bill = unpaid_bill()
    make_bill()  # its debit is still to come, which is no fault of the customer's
    chase(6)
    assert mails("reminder") == []
    chase(7, 8, 20)
    assert (len(mails("reminder")), FormalNotice.objects.count()) == (1, 0)
    chase(21, 22)
    assert FormalNotice.objects.get().bill == bill

    pay(bill, 23)
    with pytest.raises(UnableToIssueNotice, match="paid"):
        issue_notice(notice=FormalNotice.objects.get(), channel="post", now=at(after_due(23)))
    chase(24)
    assert not FormalNotice.objects.exists()


@pytest.mark.parametrize(
    ("offer", "channel", "dates"),
    [
        # Received on 15 September. 5 October is a Monday; three working days on is the 8th.
        ("sunlight-luce", "pec", ["05/10/2026", "10/10/2026", "25/10/2026"]),
        # Taken as received on 25 September.
        ("sunlight-gas", "post", ["15/10/2026", None, "04/11/2026"]),
    ],
)
def test_the_notice_states_the_legal_dates(offer, channel, dates):
    unpaid_bill(offer, customer=make_customer(pec="mario@pec.example"))
    chase(7, 21)
    notice = FormalNotice.objects.get()
    issue_notice(notice=notice, channel=channel, now=at(date(2026, 9, 15)))

    stored = (notice.pay_by_date, notice.reduction_date, notice.suspension_date)
    assert [day and f"{day:%d/%m/%Y}" for day in stored] == dates
    text = PdfReader(io.BytesIO(notice.pdf)).pages[0].extract_text()
    assert all(day in text for day in filter(None, dates))

    record_receipt(notice=notice, received_date=date(2026, 10, 1), today=date(2026, 10, 2))
    assert notice.suspension_date == date(2026, 11, 10)


def test_a_part_payment_goes_to_energy_and_the_canone_alone_brings_no_notice():
    contract = make_contract(start_date=date(2026, 7, 1), payment_method="transfer")
    CanoneCharge.objects.create(contract=contract, first_date=date(2026, 7, 1), last_date=date(2026, 7, 1))
    bill = bill_month(contract, date(2026, 7, 1), "74", "70", "81")
    pay(bill, 0, bill.total - 1)
    assert (debt_on(bill).owed, debt_on(bill).canone_owed) == (10, 9)
    pay(bill, 1, 3)
    chase(7, 21)
    assert (debt_on(bill).canone_owed, len(mails("reminder")), FormalNotice.objects.count()) == (7, 1, 0)


def test_interest_splits_at_a_rate_change_and_at_a_part_payment():
    bill = unpaid_bill()
    pay(bill, 0, bill.amount_due - 73)
    add_rate("1.5", last=after_due(100))
    add_rate("6.5", first=after_due(101))
    pay(bill, 150, "36.50")
    pay(bill, 200)
    # 73 × 5% × 100 / 365 + 73 × 10% × 50 / 365 + 36.50 × 10% × 50 / 365
    assert interest() == ["2.50"]

    reverse_payment(bill=bill, amount=Decimal("36.50"), today=after_due(210), key="r", method="transfer")
    pay(bill, 220)
    assert interest() == ["2.50", "0.10"]
    cancel_bill(bill=bill, reason="Wrong", today=after_due(221))
    assert interest() == []


def test_a_business_pays_eight_points_more_on_its_next_bill():
    bill = unpaid_bill(customer=make_customer(kind="business"))
    pay(bill, 0, bill.amount_due - 73)
    add_rate(2)
    pay(bill, 10)
    later = bill_month(bill.contract, date(2026, 8, 1), "70", "70", "70")
    assert list(later.lines.filter(code="adjustment").values_list("amount", "vat_rate")) == [
        (Decimal("0.20"), None)
    ]


def test_no_interest_without_a_real_rate_or_for_our_own_delay(settings):
    pay(unpaid_bill(), 100)
    add_rate(2, status="example")
    debited = make_bill()
    load(statement(credit_for(export(after_due(60)).files[0].debits.get())), on=after_due(70))
    settings.ALLOW_EXAMPLE_VALUES, late = False, unpaid_bill()
    pay(late, 100)
    assert (owed_on(debited), interest()) == (0, [])

    settings.ALLOW_EXAMPLE_VALUES = True
    pay(unpaid_bill(), 100)
    assert Adjustment.objects.get().reason.endswith("(example rate)")


def test_a_request_pauses_reminders_until_it_is_refused():
    plan = request_plan(bill=unpaid_bill(), count=3, today=ISSUED)
    chase(30)
    assert (status_of(plan.bill, after_due(30)), mails("reminder")) == ("plan_requested", [])
    decide_plan(plan=plan, grant=False, by=None, today=after_due(30))
    chase(31)
    assert len(mails("reminder")) == len(mails("plan_refused")) == 1


def test_a_plan_is_debited_by_instalment_and_a_missed_one_ends_it():
    bill = make_bill()
    record_payment(bill=bill, amount=bill.amount_due - 70, paid_date=ISSUED, key="a")
    plan = request_plan(bill=bill, count=3, today=ISSUED)
    assert export().files == []
    decide_plan(plan=plan, grant=True, by=None, today=ISSUED)
    assert "- 25 September 2026: 23,34" in mails("plan_granted")[0]

    first = export().files[0].debits.get()
    load(statement(credit_for(first)))
    chase(20)
    second = export(after_due(20)).files[0].debits.get()
    assert [(each.collection_date, str(each.amount)) for each in (first, second)] == [
        (DUE, "23.33"),
        (date(2026, 9, 25), "23.34"),
    ]
    assert (status_of(bill, after_due(20)), mails("reminder")) == ("in_plan", [])

    load(rejection(second, "MS02"), on=after_due(31))
    chase(38)
    assert "your plan has ended. 46,67" in mails("reminder")[0]


@pytest.mark.parametrize(
    ("kwh", "days_late", "count", "status"),
    [
        ("300", 10, 2, "granted"),
        ("300", 11, 2, "requested"),
        ("300", 10, 3, "requested"),
        ("80", 0, 2, "requested"),
    ],
)
def test_an_anomalous_bill_has_a_right_to_instalments(kwh, days_late, count, status):
    bill = bill_month(unpaid_bill().contract, date(2026, 8, 1), kwh, kwh, kwh)
    assert request_plan(bill=bill, count=count, today=after_due(31 + days_late)).status == status


def test_a_plan_granted_after_the_whole_debit_has_left_says_so_and_survives_its_refusal():
    bill = make_bill()
    whole = export().files[0].debits.get()
    decide_plan(plan=request_plan(bill=bill, count=2, today=ISSUED), grant=True, by=None, today=ISSUED)
    assert "on 25 August 2026 is already with your bank" in mails("plan_granted")[0]
    load(rejection(whole, "MS02"))
    assert export(DUE).files[0].total == bill.plan.instalments[0].amount


def test_plans_that_cannot_be_asked_for():
    bill = unpaid_bill()
    with pytest.raises(UnableToPlan, match="from 2 to 12"):
        request_plan(bill=bill, count=13, today=ISSUED)
    pay(bill, 0, bill.amount_due - 50)
    with pytest.raises(UnableToPlan, match="above 50"):
        request_plan(bill=bill, count=2, today=ISSUED)


@pytest.mark.parametrize(("days_late", "column"), [(0, 0), (1, 1), (30, 1), (31, 2), (90, 3), (91, 4)])
def test_ageing(days_late, column):
    bill = unpaid_bill()
    of_supplier, total = ageing(after_due(days_late))
    assert (
        of_supplier.amounts == total.amounts == [bill.amount_due * (each in (column, 5)) for each in range(6)]
    )
