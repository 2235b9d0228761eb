from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing import audit, ledger
from billing.add_adjustment import UnableToAdjust, add_adjustment, withdraw_adjustment
from billing.cancel_bill import UnableToCancel, cancel_bill
from billing.models import Bill, CanoneCharge
from billing.queries import lines_of, months_of
from billing.reissue import UnableToBill, cancel_and_reissue
from subscriptions.models import Contract
from tests.billing.runs import bill_month, make_bill, run
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

JULY, AUGUST = date(2026, 7, 1), date(2026, 8, 1)
TODAY = date(2026, 8, 10)


def test_a_credit_note_reverses_its_bill_and_takes_the_next_number():
    bill = make_bill()

    note = cancel_bill(bill=bill, reason="Wrong address", today=TODAY)

    assert (note.number, note.total, note.vat) == ("SOR-2026-0000002", -bill.total, -bill.vat)
    assert (ledger.owed_on(bill), ledger.unused_credit(bill.contract_id)) == (0, 0)
    assert run(JULY, on=TODAY).total == bill.total, "its month is due again"


def test_a_reissue_takes_the_corrected_contract_and_uses_what_was_paid():
    bill = make_bill(use="non_resident")
    ledger.post([ledger.Entry(bill.contract_id, bill.pk, "payment", -bill.total, TODAY, "paid")])
    Contract.objects.update(use="resident")

    again = cancel_and_reissue(bill=bill, reason="It is the main home", today=TODAY)

    assert again.period == bill.period
    assert again.total == make_bill().total < bill.total
    assert (again.amount_due, ledger.unused_credit(bill.contract_id)) == (0, bill.total - again.total)
    assert list(audit.problems()) == []


def test_a_reissue_that_cannot_be_priced_cancels_nothing():
    bill = make_bill()
    Contract.objects.update(power_kw=None)

    with pytest.raises(UnableToBill, match="no committed power"):
        cancel_and_reissue(bill=bill, reason="Wrong power", today=TODAY)

    assert Bill.objects.get() == bill


def test_what_cannot_be_cancelled_says_why():
    first = make_bill()
    set_consumption(first.contract, JULY, "1", "1", "1")
    second = bill_month(first.contract, AUGUST, "1", "1", "1")

    with translation.override("en"):
        with pytest.raises(UnableToCancel, match=f"{second.number} builds on this one"):
            cancel_bill(bill=first, reason="x", today=TODAY)
        with pytest.raises(UnableToCancel, match="Give the reason"):
            cancel_bill(bill=second, reason=" ", today=TODAY)
        note = cancel_bill(bill=second, reason="x", today=TODAY)
        with pytest.raises(UnableToCancel, match="already cancelled"):
            cancel_bill(bill=second, reason="x", today=TODAY)
        with pytest.raises(UnableToCancel, match="credit note cannot"):
            cancel_bill(bill=note, reason="x", today=TODAY)

    assert (ledger.owed_on(second), ledger.unused_credit(first.contract_id)) == (0, 0)


def test_adjustments_go_on_the_next_bill_once_and_follow_a_reissue():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2700)
    for _ in range(2):
        credit = add_adjustment(contract=contract, amount=Decimal(-10), reason="Goodwill", key="goodwill")
    add_adjustment(
        contract=contract, amount=Decimal("1.50"), reason="Interest", key="interest", bears_vat=False
    )

    bill = cancel_and_reissue(bill=bill_month(contract, JULY), reason="x", today=TODAY)

    others = [(line.label, line.amount, line.vat_rate) for month, _, line in lines_of(bill) if month is None]
    assert others == [("Goodwill", -10, Decimal("0.1")), ("Interest", Decimal("1.5"), None)]
    assert all(each.month for each in lines_of(bill_month(contract, AUGUST)))
    with pytest.raises(UnableToAdjust):
        withdraw_adjustment(adjustment=credit)


def test_the_canone_is_outside_the_total_and_stops_after_october():
    contract = make_contract("nen-luce", date(2025, 9, 1), yearly_consumption=2700)
    CanoneCharge.objects.create(contract=contract, first_date=date(2025, 1, 1))

    bill = bill_month(contract, date(2025, 12, 1))

    assert (bill.canone, bill.amount_due, ledger.owed_on(bill)) == (18, bill.total + 18, bill.total + 18)


def test_a_month_repriced_at_no_cost_is_still_due_again_when_its_bill_is_cancelled():
    closing = make_bill("sonnen-energia", end_date=AUGUST)
    set_consumption(closing.contract, JULY, "81", "70", "74")  # one price for all bands
    assert run(JULY, on=TODAY).issued == 0

    again = cancel_and_reissue(bill=closing, reason="Wrong address", today=TODAY)

    assert again.total == closing.total
    assert [each.earlier for each in months_of(again)] == [None]
    assert list(audit.problems()) == []


def test_the_audit_accepts_a_bill_cancelled_after_its_ricalcolo_was():
    first = make_bill()
    set_consumption(first.contract, JULY, "1", "1", "1")
    second = bill_month(first.contract, AUGUST, "1", "1", "1")

    for bill in (second, first):
        cancel_bill(bill=bill, reason="x", today=TODAY)

    assert list(audit.problems()) == []


def test_a_late_joiners_canone_stops_after_october_and_is_the_standard_one_next_year():
    august = date(2025, 8, 1)
    contract = make_contract("nen-luce", august, yearly_consumption=2700)
    CanoneCharge.objects.create(contract=contract, first_date=august, instalment=Decimal("12.50"))

    bill = bill_month(contract, date(2026, 1, 1))

    assert bill.canone == 3 * Decimal("12.50") + 9
