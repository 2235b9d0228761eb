from datetime import date
from decimal import Decimal

import pytest

from billing.insights.price_changes import next_change_date, prices_ahead, yearly_consumption
from pricing.periods import add_months
from tests.billing.insights.plain_offers import FLAT, offer
from tests.billing.runs import at
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

TODAY = date(2026, 9, 10)
DISCOUNT = {"kind": "yearly_fee", "code": "welcome_discount", "amount": "-60"}


def effects(contract):
    return [(each.day, each.yearly_effect) for each in prices_ahead(contract, at(TODAY)).changes]


def test_sunlights_renewal_fee_and_each_step_of_its_discount():
    contract = make_contract("sunlight-luce", date(2025, 11, 17), yearly_consumption=2700)

    renewal, step = prices_ahead(contract, at(TODAY)).changes

    # 2,700 kWh at 0.0091 then 0.0323 €/kWh; 5% and then 10% off 100.80 €; 10% VAT.
    assert [charge[1:] for charge in renewal.charges] == [
        (Decimal("24.57"), Decimal("87.21")),
        (Decimal("-5.04"), Decimal("-10.08")),
    ]
    assert (renewal.day, step.day) == (date(2026, 11, 17), date(2027, 11, 17))
    assert abs(renewal.yearly_effect - Decimal("63.36")) <= Decimal("0.01")
    assert abs(step.yearly_effect - Decimal("-5.54")) <= Decimal("0.01")
    assert next_change_date(contract, TODAY) == renewal.day


def test_terms_that_expire_without_renewing_lose_their_discounts():
    contract = make_contract(offer("once", FLAT, DISCOUNT, renewal_months=None), date(2026, 2, 1))

    assert effects(contract) == [(date(2027, 2, 1), 66)]


def test_announced_terms_are_a_change():
    contract = make_contract(offer("old", FLAT), date(2026, 1, 1), yearly_consumption=1000)
    new, day = offer("new", FLAT | {"price": "0.25"}), date(2027, 1, 1)
    contract.terms.update(end_date=day)
    contract.terms.create(version=new, start_date=day, counted_from_date=day)

    [change] = prices_ahead(contract, at(TODAY)).changes

    assert (change.day, change.new_version, change.yearly_effect) == (day, new, 55)


def test_nothing_changes_on_steady_terms_or_after_the_supply_ends():
    steady = make_contract("sonnen-energia", date(2026, 1, 1))
    leaving = make_contract("sunlight-luce", date(2025, 11, 1), end_date=date(2026, 11, 1))

    assert effects(steady) == effects(leaving) == []
    assert next_change_date(leaving, TODAY) is None


def test_a_year_of_readings_replaces_the_declared_consumption():
    contract = make_contract("sonnen-energia", date(2025, 9, 1), yearly_consumption=9000)
    for elapsed in range(12):
        assert yearly_consumption(contract, TODAY) == 9000
        set_consumption(contract, add_months(contract.start_date, elapsed), "100")

    assert yearly_consumption(contract, TODAY) == 1200
