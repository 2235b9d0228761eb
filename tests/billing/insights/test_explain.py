from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.cancel_bill import cancel_bill
from billing.insights.explain import explain_bill
from pricing.money import six_places
from tests.billing.runs import bill_month, make_bill
from tests.factories import make_contract, set_consumption

pytestmark = pytest.mark.django_db

JULY, AUGUST = date(2026, 7, 1), date(2026, 8, 1)


@pytest.fixture(autouse=True)
def _in_english():
    translation.activate("en")


def lines(bill, code=None):
    blocks = (block for group in explain_bill(bill).groups for block in group.blocks)
    return [each for block in blocks for each in block.lines if code in (None, each.line.code)]


def test_a_line_opens_into_its_formula_with_the_months_numbers():
    [energy] = lines(make_bill("sonnen-energia"), "energy")

    assert energy.formula == "(PUN F0 + spread) × (1 + loss factor)"
    assert energy.worked == "(0,157038 + 0,019) × (1 + 0,1)"
    assert energy.product == "225\xa0kWh × 0,193642\xa0€/kWh"
    assert energy.quantity_origin == "Read by the distributor"
    assert [(each.name, each.unit, each.origin_name, bool(each.source)) for each in energy.inputs] == [
        ("PUN F0", "€/kWh", "Market index", True),
        ("spread", "€/kWh", "Your contract", False),
        ("loss factor", "", "Regulated value", True),
    ]


@pytest.mark.parametrize("offer", ["sunlight-luce", "sunlight-gas", "piu-solidale-luce", "nen-luce"])
def test_every_worked_formula_gives_its_price_and_the_groups_give_the_bill(offer, settings):
    settings.ALLOW_EXAMPLE_VALUES = True
    end = {"end_date": AUGUST, "status": "ended"} if offer in ("sunlight-gas", "piu-solidale-luce") else {}
    bill = make_bill(offer, **end)
    as_python = str.maketrans({"×": "*", "−": "-", ".": "", ",": ".", ";": ",", "%": "/100"})

    for each in lines(bill):
        value = six_places(Decimal(eval(each.worked.translate(as_python))))
        assert abs(value - each.line.unit_price) <= Decimal("0.00005"), each
    explanation = explain_bill(bill)
    assert sum(each.amount for each in (*explanation.groups, *explanation.vat)) == bill.amount_due


def test_a_ricalcolo_says_what_it_takes_back_and_why():
    contract = make_contract("sonnen-energia", JULY, yearly_consumption=2400)
    bill_month(contract, JULY)
    set_consumption(contract, JULY, "110", "100", "130", kind="self")

    redone, _august = explain_bill(bill_month(contract, AUGUST, "50", "50", "50")).groups[0].blocks

    assert (redone.month, redone.ricalcolo_reason) == (JULY, "A reading replaced an estimate")
    assert [
        (each.is_reversal, each.quantity_origin) for each in redone.lines if each.line.code == "energy"
    ] == [
        (True, "Estimated, until a reading replaces it"),
        (False, "From your self-reading"),
    ]


def test_a_credit_note_explains_the_lines_that_it_cancels():
    note = cancel_bill(bill=make_bill("sonnen-energia"), reason="Errore", today=date(2026, 8, 9))

    [energy] = lines(note, "energy")

    assert (energy.is_reversal, energy.quantity_origin) == (True, "Read by the distributor")
