from collections import Counter
from datetime import date

import pytest

from billing.models import Bill
from billing.payments.audit import problems
from billing.payments.models import FormalNotice
from billing.payments.queries import standings
from portal.demo.payments import settle_demo_bills
from pricing.periods import add_months
from tests.billing.payments.bank_files import export
from tests.billing.runs import at, run
from tests.factories import make_contract, set_consumption


@pytest.mark.parametrize("today", [date(2026, 8, 6), date(2026, 9, 4)])
def test_the_demo_has_every_kind_of_bill(db, today):
    start = date(2026, 3, 1)
    methods = ["sdd"] * 4 + ["card", "transfer"]
    contracts = [
        make_contract("nen-luce", yearly_consumption=2700, start_date=start, payment_method=method)
        for method in methods
    ]
    for month in (add_months(start, each) for each in range(5)):
        for contract in contracts:
            set_consumption(contract, month, "74", "70", "81")
        run(month)

    settle_demo_bills(contracts=contracts, now=at(today))

    statuses = Counter(each.status for each in standings(Bill.objects.all(), today).values())
    assert (statuses["paid"], statuses["returned"], statuses["card_scheduled"]) == (20, 3, 1)
    assert statuses["overdue"] >= 1
    assert FormalNotice.objects.exclude(sent_date=None).count() == 1
    assert export(today).files[0].count == 3
    assert list(problems()) == []
