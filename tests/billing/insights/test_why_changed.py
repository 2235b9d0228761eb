from datetime import date
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.django import TestCase

from billing.add_adjustment import add_adjustment
from billing.cancel_bill import cancel_bill
from billing.insights.why_changed import bill_a_year_before, previous_bill, why_changed
from billing.models import BonusEntitlement, CanoneCharge
from billing.set_entitlement import save_entitlement
from pricing.periods import add_months
from tariffs.models import IndexValue
from tests.billing.runs import bill_month, run
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

JULY, AUGUST, SEPTEMBER = (date(2026, month, 1) for month in (7, 8, 9))
USUAL = ("74", "70", "81")


def set_pun(value, *months):
    IndexValue.objects.filter(index="PUN", month__in=months).update(value=Decimal(value))


def parts(bill, earlier):
    return {part.code: part.amount for part in why_changed(bill=bill, earlier=earlier).parts if part.amount}


@pytest.fixture
def contract():
    """July and August 2026 then price alike."""
    set_pun("0.1", JULY, AUGUST, SEPTEMBER)
    return make_contract("sunlight-luce", JULY, yearly_consumption=2700)


@pytest.fixture
def july(contract):
    return bill_month(contract, JULY, *USUAL)


def test_only_the_market_moved(contract, july):
    set_pun("0.14", AUGUST)

    change = why_changed(bill=bill_month(contract, AUGUST, *USUAL), earlier=july)

    # 225 kWh × 0.04 €/kWh, with 10% of losses and 10% of VAT.
    assert {part.code: part.amount for part in change.parts if part.amount} == {"market": Decimal("10.89")}
    assert change.main_part.note == "Il PUN è passato da 0,100000\xa0€/kWh a 0,140000\xa0€/kWh."


def test_bills_are_compared_on_their_frozen_rates(contract, july):
    august = bill_month(contract, AUGUST, "100", "70", "81")
    set_pun("0.9", JULY, AUGUST)

    assert parts(august, july) == {"consumption": august.amount_due - july.amount_due}


def test_items_beside_energy_are_named_for_what_they_are(contract, july):
    save_entitlement(
        entitlement=BonusEntitlement(
            contract=contract, first_date=AUGUST, last_date=SEPTEMBER, daily_amount=Decimal("0.5")
        )
    )
    save_entitlement(entitlement=CanoneCharge(contract=contract, first_date=AUGUST, instalment=Decimal(9)))
    add_adjustment(contract=contract, amount=Decimal(20), reason="Visita", key="visit")

    august = bill_month(contract, AUGUST, *USUAL)

    assert parts(august, july) == {"bonus": Decimal("-17.05"), "canone": 9, "other": 22}


def test_a_ricalcolo_is_not_taken_for_this_months_consumption(contract, july):
    set_consumption(contract, JULY, "174", "70", "81")

    august = bill_month(contract, AUGUST, *USUAL)

    assert parts(august, july) == {"ricalcoli": august.amount_due - july.amount_due}


def test_the_rata_fissa_takes_up_a_rise_in_consumption():
    contract = make_contract("nen-luce", JULY, yearly_consumption=2700)
    july, august = bill_month(contract, JULY, *USUAL), bill_month(contract, AUGUST, "174", "70", "81")

    found = parts(august, july)

    assert august.amount_due == july.amount_due
    assert set(found) == {"consumption", "regulated", "instalment"}  # CDISPD changes monthly
    assert found["consumption"] + found["regulated"] == -found["instalment"] > 20


def test_on_rata_fissa_consumption_is_never_the_main_reason():
    contract = make_contract("nen-luce", JULY, yearly_consumption=2700)
    july = bill_month(contract, JULY, *USUAL)
    add_adjustment(contract=contract, amount=Decimal(5), reason="Visita", key="visit")

    change = why_changed(bill=bill_month(contract, AUGUST, "374", "70", "81"), earlier=july)

    assert change.main_part.code == "other"


def test_a_cancelled_bill_gives_way_to_its_reissue(contract, july):
    note = cancel_bill(bill=july, reason="Indirizzo errato", today=date(2026, 8, 10))
    reissued = bill_month(contract, JULY, on=date(2026, 8, 11))

    assert previous_bill(bill_month(contract, AUGUST, *USUAL)) == reissued
    assert previous_bill(reissued) is previous_bill(note) is None


def test_the_bill_a_year_before_covers_the_same_month():
    contract = make_contract("sonnen-energia", date(2025, 7, 1), yearly_consumption=2700)
    first = bill_month(contract, date(2025, 7, 1))
    until_june = bill_month(contract, date(2026, 6, 1))

    assert bill_a_year_before(bill_month(contract, JULY)) == first
    assert bill_a_year_before(until_june) is None


def test_an_earlier_holders_bills_are_never_compared(contract, july):
    contract.end_date, contract.status = AUGUST, "ended"
    contract.save()
    newcomer = make_contract("sunlight-luce", AUGUST, point=contract.point)

    assert previous_bill(bill_month(newcomer, AUGUST, *USUAL)) is None


class TestAnyTwoBills(TestCase):
    pytestmark = pytest.mark.django_db

    @settings(max_examples=5)
    @given(
        offer=st.sampled_from(["nen-luce", "sonnen-energia", "piu-solidale-luce", "sunlight-luce"]),
        first_day=st.sampled_from([19, 1]),
        kwh=st.lists(st.integers(1, 200), min_size=4, max_size=4, unique=True),
        credit=st.sampled_from([-150, 7]),
        closes=st.booleans(),
    )
    def test_the_parts_add_up_and_rounding_hides_nothing(self, offer, first_day, kwh, credit, closes):
        ending = {"end_date": date(2026, 9, 12), "status": "ended"} if closes else {}
        contract = make_contract(offer, JULY.replace(day=first_day), yearly_consumption=2700, **ending)
        save_entitlement(
            entitlement=BonusEntitlement(
                contract=contract, first_date=AUGUST, last_date=SEPTEMBER, household_size=3
            )
        )
        for elapsed in range(3):
            month = add_months(JULY, elapsed)
            set_consumption(contract, month, kwh[elapsed], 40, 55)
            if elapsed == 1:
                add_adjustment(contract=contract, amount=Decimal(credit), reason="Rettifica", key="once")
            if elapsed == 2:
                set_consumption(contract, JULY, kwh[3], 40, 55)
            assert not run(month, contract_ids=[contract.pk]).holds

        for earlier, bill in combinations(contract.bills.order_by("pk"), 2):
            change = why_changed(bill=bill, earlier=earlier)
            assert sum(change.amounts) == bill.amount_due - earlier.amount_due
            assert abs(change.rounding) <= Decimal("0.03")
