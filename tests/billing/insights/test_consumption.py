from datetime import date
from decimal import Decimal

import pytest

from billing.insights.consumption import average_day, daily_use, monthly_use, months_with_curve, summarise
from billing.insights.cuscinetto import cuscinetto_for
from metering.models import DailyCurve
from pricing.periods import Period, month_of
from tests.billing.runs import bill_month
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

JULY, AUGUST, SEPTEMBER = (date(2026, month, 1) for month in (7, 8, 9))


def months(contract):
    return monthly_use([contract], Period(date.min, date.max))[contract.pk]


def test_a_month_estimated_on_a_bill_shows_until_a_reading_replaces_it():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2400)
    bill_month(contract, JULY)
    set_consumption(contract, AUGUST, "10", "10", "10", covered_days=4)

    assert [(each.total, each.is_estimated, each.is_complete) for each in months(contract)] == [
        (200, True, True),
        (30, False, False),
    ]
    assert months(contract)[0].bands == (66, 62, 72)

    set_consumption(contract, JULY, "100", "100", "100")
    assert (months(contract)[0].total, months(contract)[0].is_estimated) == (300, False)


def test_the_change_on_a_year_before_leaves_out_part_months_and_estimates():
    contract = make_contract("sonnen-energia", date(2025, 7, 20))
    for month, then, now in ((JULY, 30, 100), (AUGUST, 100, 110), (SEPTEMBER, 100, 500)):
        set_consumption(contract, month.replace(year=2025), then)
        set_consumption(contract, month, now, kind="estimated" if month == SEPTEMBER else "actual")
    history = months(contract)

    summary = summarise(history[3:], history=history, contract=contract)

    assert (summary.total, summary.change, summary.months_compared) == (710, Decimal("0.1"), 1)


def test_a_curve_from_before_the_contract_is_not_shown():
    contract = make_contract("sonnen-energia", date(2026, 7, 5))
    for day, watt_hours in (
        (date(2026, 6, 28), 900),
        (date(2026, 7, 4), 900),
        (date(2026, 7, 5), 25),
        (date(2026, 7, 12), 75),
    ):
        kwh = Decimal(96 * watt_hours) / 1000
        DailyCurve.objects.create(
            point=contract.point, day=day, watt_hours=[watt_hours] * 96, f1=0, f2=0, f3=kwh
        )

    assert months_with_curve(contract) == [JULY]
    assert [each.total for each in daily_use(contract, month_of(JULY))] == [Decimal("2.4"), Decimal("7.2")]
    assert average_day(contract, month_of(JULY)) == [(hour, Decimal("0.2")) for hour in range(24)]


def test_the_cuscinetto_is_the_real_cost_less_the_instalments():
    contract = make_contract("nen-luce", JULY, yearly_consumption=2400)
    assert cuscinetto_for(contract, JULY) is None
    bills = [bill_month(contract, month, "100", "100", "100") for month in (JULY, AUGUST)]
    real_cost = sum(line.amount for bill in bills for line in bill.lines.exclude(group="instalment"))

    found = cuscinetto_for(contract, SEPTEMBER)

    assert found.balance == real_cost - sum(bill.before_vat for bill in bills) > 0
    assert (found.balance_quantity, found.instalment.amount_with_vat) == (200, bills[0].total)
    assert [each.bill for each in found.movements] == bills
