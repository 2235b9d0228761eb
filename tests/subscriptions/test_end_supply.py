import pytest

from subscriptions.end_supply import (
    UnableToEnd,
    call_off_end,
    give_recesso,
    give_supplier_recesso,
    switch_out,
)
from tests.billing.runs import bill_month, make_bill, run
from tests.factories import make_contract
from tests.subscriptions.stories import at, daily, day

pytestmark = pytest.mark.django_db


def test_a_closure_needs_a_months_notice_and_can_be_called_off():
    contract = make_contract()
    with pytest.raises(UnableToEnd):
        give_recesso(contract=contract, end_date=day("2026-02-15"), now=at("2026-01-15"))
    give_recesso(contract=contract, end_date=day("2026-02-16"), now=at("2026-01-15"))
    with pytest.raises(UnableToEnd):
        give_recesso(contract=contract, end_date=day("2026-03-01"), now=at("2026-01-15"))

    call_off_end(contract=contract, now=at("2026-01-20"))
    daily("2026-02-16")
    contract.refresh_from_db()
    assert (contract.status, contract.end_date) == ("active", None)


def test_the_supplier_gives_six_months_from_the_month_after_receipt():
    contract = make_contract()
    give_supplier_recesso(contract=contract, reason="", now=at("2026-01-25"))
    assert contract.end_date == day("2026-09-01")


def test_a_switch_out_cannot_precede_the_start():
    with pytest.raises(UnableToEnd):
        switch_out(contract=make_contract(), end_date=day("2025-07-01"), now=at("2026-01-15"))


def test_a_switch_out_reported_late_takes_back_the_month_billed_after_it():
    contract = make_bill("sonnen-energia").contract
    august = bill_month(contract, day("2026-08-01"), 200)
    switch_out(contract=contract, end_date=day("2026-08-01"), now=at("2026-09-10"))
    run(day("2026-09-01"))

    assert contract.status == "ended"
    assert contract.bills.latest("pk").before_vat == -august.before_vat


@pytest.mark.parametrize(
    ("end_date", "status"), [("2026-09-01", "ended"), ("2026-10-01", "active"), (None, "active")]
)
def test_a_switch_out_on_the_wrong_day_once_put_right_costs_what_no_slip_would(end_date, status):
    slipped, twin = (make_bill("sonnen-energia").contract for _ in range(2))
    for contract in (slipped, twin):
        bill_month(contract, day("2026-08-01"), 200)
    switch_out(contract=slipped, end_date=day("2026-08-01"), now=at("2026-09-10"))
    run(day("2026-08-01"))
    assert slipped.bills.latest("pk").before_vat < 0

    if end_date:
        for contract in (slipped, twin):
            switch_out(contract=contract, end_date=day(end_date), now=at("2026-09-11"))
    else:
        call_off_end(contract=slipped, now=at("2026-09-11"))
    assert run(day("2026-09-01")).holds == []

    slipped.refresh_from_db()
    billed, expected = (sum(bill.before_vat for bill in each.bills.all()) for each in (slipped, twin))
    assert (slipped.status, billed) == (status, expected)
