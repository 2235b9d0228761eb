from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.documents.content import bill_content
from billing.models import Bill
from tests.billing.documents import samples
from tests.billing.runs import bill_month, make_bill
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db


def test_regulated_rows_match_a_real_bill():
    """447 kWh, resident, 3 kW, with the bonus of a household of five."""
    scontrino = bill_content(samples.bonus_canone_and_credit()).scontrino
    rows = {row.code: row for row in scontrino.rows}

    assert list(rows) == ["consumption", "fixed", "power", "bonus", "taxes"]
    assert rows["consumption"].parts[1].amount == Decimal("21.40")
    assert (rows["fixed"].parts[1].amount, rows["power"].amount) == (Decimal("1.92"), Decimal("5.93"))
    assert rows["bonus"].amount == 31 * Decimal("-0.56")
    assert [row.code for row in scontrino.after_total] == ["canone", "credit"]


def test_a_month_without_consumption_has_no_average_price():
    bill = bill_month(make_contract(start_date=samples.JULY), samples.JULY, "0", "0", "0")
    row = bill_content(bill).scontrino.rows[0]
    assert (row.measured.quantity, row.measured.price) == (0, None)


def test_the_history_has_twelve_months_with_gaps_and_estimates_marked():
    history = bill_content(samples.two_months()).history

    assert [each.quantity for each in history.months] == [None] * 10 + [225, 205]
    assert [each.is_estimated for each in history.months[-2:]] == [False, True]
    assert (history.months[0].month, history.quantity) == (date(2025, 9, 1), 430)


def test_exempt_and_taxed_energy_add_up_with_a_ricalcolo():
    taxes = bill_content(samples.ricalcolo()).taxes
    assert taxes.exempt_quantity + taxes.excise[0].measured.quantity == 205 + (265 - 225)


def test_a_longer_bill_takes_no_more_queries():
    def queries(bill):
        bill = Bill.objects.get(pk=bill.pk)
        with CaptureQueriesContext(connection) as captured:
            bill_content(bill)
        return len(captured)

    contract = make_contract(start_date=samples.JULY)
    for month in (samples.JULY, samples.AUGUST, samples.SEPTEMBER):
        set_consumption(contract, month, "70", "70", "70")

    assert queries(bill_month(contract, samples.SEPTEMBER)) == queries(make_bill())
