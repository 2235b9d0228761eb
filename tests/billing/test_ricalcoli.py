from datetime import date
from decimal import Decimal

import pytest

from billing import audit
from billing.ledger import owed_on, unused_credit
from billing.models import Bill, BilledMonth, BonusEntitlement, RicalcoloMark
from billing.queries import history_on, lines_of, months_of
from billing.set_entitlement import save_entitlement
from pricing.periods import month_of
from pricing.rates import RateKey
from subscriptions.models import Contract, SupplyPoint
from subscriptions.signals import contract_amended
from tariffs.models import IndexValue, Tax
from tariffs.signals import rates_changed, usage_asked
from tests.billing.runs import bill_month, make_bill, run
from tests.factories import make_contract, offer_version, set_consumption

pytestmark = pytest.mark.django_db

JANUARY, FEBRUARY, MARCH, APRIL, MAY = (date(2026, month, 1) for month in range(1, 6))
JULY, AUGUST, SEPTEMBER, OCTOBER = (date(2026, month, 1) for month in range(7, 11))


def ricalcolo(bill):
    return [each.line for each in lines_of(bill) if each.is_ricalcolo]


def reasons(bill):
    return {each.month: each.reason for each in months_of(bill)}


def end_supply(contract, end_date):
    contract.end_date, contract.status = end_date, Contract.Status.ENDED
    contract.save()
    contract_amended.send(Contract, contract=contract, from_date=end_date)


def test_a_reading_replaces_an_estimate_at_its_own_months_prices():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2400)
    estimated = bill_month(contract, JULY)
    assert (estimated.quantity, estimated.estimated_quantity) == (200, 200)

    set_consumption(contract, JULY, "110", "100", "130")
    bill = bill_month(contract, AUGUST, "50", "50", "50")

    assert reasons(bill) == {JULY: "reading", AUGUST: "first"}
    july_price = Decimal("0.193642")  # (0.157038 + 0.019) × 1.1
    energy = [(line.quantity, line.unit_price) for line in ricalcolo(bill) if line.code == "energy"]
    assert energy == [(-200, july_price), (340, july_price)]
    assert not any(line.quota == "fixed" for line in ricalcolo(bill))
    # The worked case for this July: 88.91 + 12.86 + 11.27 + 7.04.
    paid_for_july = estimated.before_vat + sum(line.amount for line in ricalcolo(bill))
    assert abs(paid_for_july - Decimal("120.08")) <= Decimal("0.05")
    assert [row.quantity for row in history_on(estimated)] == [200]
    assert [row.quantity for row in history_on(bill)] == [340, 150]


def test_an_estimate_is_not_redone_for_a_newer_estimate():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2400)
    bill_month(contract, JULY)

    set_consumption(contract, JULY, "300", "300", "300", kind="estimated")

    assert reasons(bill_month(contract, AUGUST, "50", "50", "50")) == {AUGUST: "first"}


def test_a_correction_redoes_the_later_gas_months_whose_brackets_it_moves():
    contract = make_contract("sunlight-gas", JANUARY)
    bill_month(contract, JANUARY, "300")
    bill_month(contract, FEBRUARY, "150")

    set_consumption(contract, JANUARY, "400")
    bill = bill_month(contract, MARCH, "100")

    assert reasons(bill) == {JANUARY: "correction", FEBRUARY: "brackets", MARCH: "first"}
    february = [line for line in ricalcolo(bill) if line.code == "gas" and line.period.month == FEBRUARY]
    # 400 + 80 reaches 480 Smc, so the other 70 move to 22% VAT.
    assert [(line.quantity, line.vat_rate * 100) for line in february] == [(-150, 10), (80, 10), (70, 22)]


def test_a_correction_leaves_later_electricity_months_alone():
    contract = make_bill("sonnen-energia").contract
    bill_month(contract, AUGUST, "1", "2", "3")

    set_consumption(contract, JULY, "80", "70", "81")

    assert reasons(bill_month(contract, SEPTEMBER, "1", "2", "3")) == {JULY: "correction", SEPTEMBER: "first"}


def test_a_corrected_index_counts_and_marks_the_bills_that_used_it():
    by_band, single = make_bill("sunlight-luce"), make_bill("sonnen-energia")
    spans = [(RateKey("PUN", band="F1"), month_of(JULY))]
    assert [count for _, count in usage_asked.send(IndexValue, spans=spans)] == [1]

    IndexValue.objects.filter(month=JULY, band="F1").update(value="0.164201")  # a cent more
    rates_changed.send(IndexValue, spans=spans)

    assert list(RicalcoloMark.objects.values_list("contract", "month")) == [(by_band.contract_id, JULY)]
    bill = bill_month(by_band.contract, AUGUST, "1", "2", "3")
    assert reasons(bill)[JULY] == "rates"
    assert sum(line.amount for line in ricalcolo(bill)) == Decimal("0.82")  # 74 kWh × 0.01 × 1.1, by lines
    assert reasons(bill_month(single.contract, AUGUST, "1", "2", "3")) == {AUGUST: "first"}
    assert not RicalcoloMark.objects.exists()


def test_a_run_finds_a_changed_rate_that_nobody_announced_and_its_dry_run_agrees():
    make_bill("sonnen-energia")
    IndexValue.objects.filter(month=JULY, band="F0").update(value="0.257038")

    dry, real = run(AUGUST, dry_run=True), run(AUGUST)

    assert reasons(Bill.objects.latest("pk"))[JULY] == "rates"
    assert dry.total == real.total
    assert JULY not in reasons(bill_month(Contract.objects.get(), SEPTEMBER))


def test_a_go_value_that_arrives_late_replaces_the_one_carried_forward():
    IndexValue.objects.create(index="GO", month=MAY, value="0.001", source="test")
    contract = make_contract("sunlight-luce", date(2025, 1, 1), first_billed_date=JULY)
    bill_month(contract, JULY, "400", "300", "300")

    IndexValue.objects.create(index="GO", month=JULY, value="0.003", source="test")

    bill = bill_month(contract, AUGUST, "1", "2", "3")
    assert [line.amount for line in ricalcolo(bill)] == [-1, 3]


def test_a_ricalcolo_keeps_the_power_and_choices_of_its_time():
    contract = make_bill("sonnen-energia").contract
    Contract.objects.update(power_kw=6)

    set_consumption(contract, JULY, "80", "70", "81")

    assert not any(line.quota == "power" for line in ricalcolo(bill_month(contract, AUGUST, "1", "2", "3")))


def test_after_closure_a_ricalcolo_is_its_own_document_and_a_negative_one_is_credit():
    closing = make_bill("sonnen-energia", end_date=AUGUST)
    set_consumption(closing.contract, JULY, "10", "10", "10")

    bill = bill_month(closing.contract, AUGUST)

    assert (closing.kind, bill.kind, bill.period) == ("closing", "ricalcolo", month_of(JULY))
    assert bill.total < 0
    assert (owed_on(bill), unused_credit(bill.contract_id)) == (0, -bill.total)
    assert run(SEPTEMBER).issued == 0


def test_after_closure_a_change_that_costs_nothing_makes_no_document():
    closing = make_bill("sonnen-energia", end_date=AUGUST)
    set_consumption(closing.contract, JULY, "81", "70", "74")  # one price for all bands

    assert run(AUGUST).issued == 0
    assert not RicalcoloMark.objects.exists()
    assert BilledMonth.objects.standing().get().bill is None
    assert list(audit.problems()) == []


def test_a_credit_is_offset_on_the_next_bills():
    contract = make_contract("sonnen-energia", JULY)
    bill_month(contract, JULY, "200", "200", "200")
    set_consumption(contract, JULY, "10", "10", "10")
    negative = bill_month(contract, AUGUST, "10", "10", "10")

    bill = bill_month(contract, SEPTEMBER, "10", "10", "10")

    assert (bill.credit_used, bill.amount_due, owed_on(bill)) == (bill.total, 0, 0)
    assert unused_credit(contract.pk) == -negative.total - bill.total > 0


def test_a_supply_that_ended_earlier_than_billed_is_refunded():
    first = make_bill("sonnen-energia")
    second = bill_month(first.contract, AUGUST, "74", "70", "81")

    end_supply(first.contract, AUGUST)
    closing = bill_month(first.contract, SEPTEMBER)

    assert (closing.kind, closing.total, reasons(closing)) == ("closing", -second.total, {AUGUST: "contract"})
    assert run(OCTOBER).issued == 0


def test_a_bonus_granted_late_is_credited_for_the_days_already_billed():
    contract = make_bill("sonnen-energia").contract
    BonusEntitlement.objects.create(contract=contract, first_date=date(2026, 7, 22), household_size=3)
    contract_amended.send(Contract, contract=contract, from_date=date(2026, 7, 22))

    bill = bill_month(contract, AUGUST, "1", "2", "3")

    bonus = [
        (each.is_ricalcolo, str(each.line.amount)) for each in lines_of(bill) if each.line.group == "bonus"
    ]
    assert bonus == [(True, "-5.10"), (False, "-15.81")]  # 10 and 31 days at 0.51
    assert reasons(bill)[JULY] == "entitlement"


def test_amounts_older_than_two_years_are_set_apart_by_days():
    contract = make_contract("sonnen-energia", date(2025, 1, 1), end_date=date(2025, 3, 1))
    set_consumption(contract, date(2025, 1, 1), "100", "100", "100")
    set_consumption(contract, date(2025, 2, 1), "100", "100", "100")
    Tax.objects.filter(name="iva_electricity").update(last_date=date(2027, 12, 31))

    # Two years and 45 days before 1 April 2027 is 15 February 2025: all January and half February.
    bill = bill_month(contract, date(2025, 2, 1), on=date(2027, 4, 1))

    january, february = (
        sum(each.line.amount for each in lines_of(bill) if each.month.month == month) for month in (1, 2)
    )
    assert abs(bill.time_barred - (january + february / 2) * Decimal("1.1")) <= Decimal("0.005")
    assert make_bill().time_barred == 0


def test_a_meter_found_to_have_no_bands_is_repriced_at_the_single_rate():
    contract = make_bill().contract
    SupplyPoint.objects.update(meter="single")
    set_consumption(contract, JULY, "225")

    bill = bill_month(contract, AUGUST, "100")

    energy = [(line.band, line.quantity) for line in ricalcolo(bill) if line.code == "energy"]
    assert energy == [("F1", -74), ("F2", -70), ("F3", -81), ("", 225)]


def test_a_fee_dated_after_the_closing_bills_month_is_still_billed():
    contract = make_bill(end_date=AUGUST).contract
    contract.fee_events.create(event="technical_request", event_date=SEPTEMBER)
    contract_amended.send(Contract, contract=contract, from_date=SEPTEMBER)

    assert bill_month(contract, SEPTEMBER).before_vat == 23


def test_a_gas_bonus_is_never_priced_at_the_electricity_amount():
    contract = make_contract("sunlight-gas", JULY, yearly_consumption=1400)
    BonusEntitlement.objects.create(contract=contract, first_date=JULY, household_size=3)

    [hold] = run(JULY).holds

    assert "needs a daily amount" in hold.detail


def test_terms_that_bring_a_yearly_threshold_count_the_months_before_them():
    contract = make_contract("sonnen-energia", MARCH, use="business", power_kw=Decimal(30))
    for month in (MARCH, APRIL):
        bill_month(contract, month, "4000", "3000", "2500")
    contract.terms.update(end_date=MAY)
    contract.terms.create(version=offer_version("nen-luce"), start_date=MAY, counted_from_date=MARCH)
    Contract.objects.update(yearly_consumption=20000)

    bill = bill_month(contract, MAY, "1000", "1000", "1000")

    assert [line.quantity for _, _, line in lines_of(bill) if line.unit_price == Decimal("0.129")] == [1000]
    assert reasons(bill) == {MAY: "first"}


def test_an_estimate_does_not_depend_on_the_other_contracts_of_its_chunk():
    long_ago = date(2025, 1, 1)
    contract = make_contract("sonnen-energia", long_ago, first_billed_date=JULY, yearly_consumption=2400)
    set_consumption(contract, long_ago, "900", "900", "900")
    make_contract("sonnen-energia", JANUARY, yearly_consumption=2400)

    run(JULY)

    assert contract.bills.get().quantity == 200


def test_a_mistyped_year_does_not_stop_the_run():
    contract = make_bill("sonnen-energia").contract
    save_entitlement(entitlement=BonusEntitlement(contract=contract, first_date=date.min, household_size=3))

    assert reasons(bill_month(contract, AUGUST, "1", "2", "3")) == {JULY: "entitlement", AUGUST: "first"}
