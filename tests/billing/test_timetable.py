from datetime import date
from decimal import Decimal

import pytest

from billing.deadlines import near_deadline
from billing.timetable import late_bill_indemnity, late_closing_indemnity, months_per_bill
from offers.models import OfferVersion
from pricing.supply import ElectricitySupply, GasArea, GasSupply, Use
from tests.billing.runs import make_bill
from tests.factories import make_contract

GAS = GasSupply(area=GasArea.CENTRALE, territory="Umbria")


def business(available_kw):
    return ElectricitySupply(use=Use.BUSINESS, power_kw=Decimal(15), available_kw=Decimal(available_kw))


@pytest.mark.parametrize(
    ("supply", "yearly", "months"),
    [
        (ElectricitySupply(power_kw=Decimal(20)), None, 2),
        (business("16.5"), None, 2),
        (business("22"), None, 1),
        (GAS, 499, 4),
        (GAS, 500, 2),
        (GAS, 5001, 1),
    ],
)
def test_the_tif_frequency(supply, yearly, months):
    assert months_per_bill(OfferVersion(billing_frequency="tif"), supply, yearly) == months


def test_the_indemnity_for_a_late_bill():
    days_late = [0, 1, 10, 11, 15, 16, 45, 46, 90, 91]

    assert [late_bill_indemnity(days) for days in days_late] == [0, 6, 6, 8, 8, 10, 20, 40, 40, 60]


def test_the_indemnity_for_a_late_closing_bill():
    assert [late_closing_indemnity(days) for days in (0, 1, 10, 11, 90, 91, 400)] == [0, 4, 4, 6, 20, 22, 22]


def test_staff_see_the_bills_near_their_deadline(db):
    july = date(2026, 7, 1)
    make_bill()
    monthly = make_contract("sonnen-energia", july)
    make_contract("piu-solidale-luce", july)  # its two months have only just ended
    late = make_contract("piu-solidale-luce", date(2026, 5, 10))
    closing = make_contract("sonnen-energia", july, end_date=date(2026, 7, 26))

    found = near_deadline(today=date(2026, 9, 1))

    assert [(each.contract, each.issue_by, each.indemnity) for each in found] == [
        (late, date(2026, 8, 14), 10),
        (closing, date(2026, 9, 3), 0),
        (monthly, date(2026, 9, 14), 0),
    ]
