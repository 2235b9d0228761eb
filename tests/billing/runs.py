"""Bills for tests, issued by the real run."""

from datetime import date, datetime, time

from billing.run_bills import run_bills
from pricing.bands import ROME
from pricing.periods import add_months
from tests.factories import make_contract, set_consumption


def at(day):
    return datetime.combine(day, time(9), ROME)


def run(month, on=None, **options):
    """The run for a month, on the 5th of the next unless another day is given."""
    return run_bills(month=month, now=at(on or add_months(month, 1).replace(day=5)), **options)


def bill_month(contract, month, *quantities, on=None):
    """Record the month's consumption, if given, and return the bill that the run issues for it."""
    if quantities:
        set_consumption(contract, month, *quantities)
    result = run(month, on, contract_ids=[contract.pk])
    assert (result.issued, [hold.reason for hold in result.holds]) == (1, [])
    return contract.bills.latest("pk")


def make_bill(offer="sunlight-luce", month=date(2026, 7, 1), on=None, **contract_fields):
    """A new contract's first bill. July 2026 has every rate for all five offers."""
    contract = make_contract(offer, **{"start_date": month, "yearly_consumption": 2700} | contract_fields)
    quantities = ["40"] if contract.point.commodity == "gas" else ["74", "70", "81"]
    return bill_month(contract, month, *quantities, on=on)
