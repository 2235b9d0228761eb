"""Three associations from 2026 to 2029, on real bills. Every 1,000 kWh raises about 1.50 €."""

from collections import Counter
from decimal import ROUND_HALF_UP, Decimal

import pytest

from billing.cancel_bill import cancel_bill
from billing.models import Bill
from loyalty import audit
from loyalty.donations.choose_association import choose_association
from loyalty.donations.queries import giving_of
from loyalty.donations.record_payout import record_payout
from loyalty.models import Statement
from portal.demo.example_rates import add_example_rates
from subscriptions.end_supply import switch_out
from tests.billing.runs import run
from tests.factories import make_contract
from tests.loyalty.programme import make_association, swept
from tests.subscriptions.stories import at, day

pytestmark = pytest.mark.django_db
START = day("2026-01-01")


def supporter(association, yearly_consumption):
    contract = make_contract("piu-solidale-luce", start_date=START, yearly_consumption=yearly_consumption)
    choose_association(contract=contract, association=association, today=START)
    return contract


def raised(*contracts):
    """By year, from the totals that the bills print."""
    amounts = Counter()
    for contract in contracts:
        turnovers = Counter()
        for bill in contract.bills.all():
            excise = sum(bill.lines.filter(group="excise").values_list("amount", flat=True))
            turnovers[bill.issue_date.year] += bill.total - bill.vat - excise
        for year, turnover in turnovers.items():
            amounts[year] += (turnover * Decimal("0.005")).quantize(Decimal("0.01"), ROUND_HALF_UP)
    return amounts


def payouts(association):
    statements = association.statements.order_by("year")
    return [(each.year, each.beneficiary, each.payable, each.carried_out) for each in statements]


def test_a_small_a_middling_and_a_large_association():
    add_example_rates(since=START, today=day("2030-01-01"))
    band, choir, kitchen = map(make_association, ["Banda", "Coro", "Mensa"])
    charity = make_association("Fondo", is_fallback=True, is_listed=False)
    drummer, singer = supporter(band, 1500), supporter(choir, 10_000)
    cook, waiter = supporter(kitchen, 20_000), supporter(kitchen, 4000)

    for year in range(2026, 2030):
        if year == 2028:
            switch_out(contract=waiter, end_date=day("2028-03-01"), now=at("2028-02-10"))
        assert run(day(f"{year}-10-01")).holds == []
        if year == 2027:
            cancel_bill(bill=cook.bills.latest("pk"), reason="Indirizzo errato", today=day("2027-11-20"))
            assert run(day("2027-10-01"), on=day("2027-11-21")).issued == 1
        assert swept(f"{year + 1}-02-01").statements == 3
        for statement in Statement.objects.filter(year=year, payable__gt=0):
            assert statement.due_date == day(f"{year + 1}-06-30")
            record_payout(
                statement=statement, paid_date=statement.due_date, reference="CRO", today=statement.due_date
            )

    large, middling, small = raised(cook, waiter), raised(singer), raised(drummer)
    assert Bill.objects.filter(kind="credit_note").count() == 1
    assert sorted(raised(waiter)) == [2026, 2027, 2028]
    assert payouts(kitchen) == [(year, kitchen, large[year], 0) for year in range(2026, 2030)]
    assert payouts(choir) == [
        (2026, None, 0, middling[2026]),
        (2027, choir, middling[2026] + middling[2027], 0),
        (2028, None, 0, middling[2028]),
        (2029, choir, middling[2028] + middling[2029], 0),
    ]
    assert payouts(band) == [
        (2026, None, 0, small[2026]),
        (2027, None, 0, small[2026] + small[2027]),
        (2028, charity, small[2026], small[2027] + small[2028]),
        (2029, charity, small[2027], small[2028] + small[2029]),
    ]
    assert list(audit.problems()) == []

    def as_seen_by(contract):
        [giving] = giving_of(contract.customer.user, day("2030-07-01"))
        assert giving.total == sum(raised(contract).values())
        return [
            each.payout and (each.payout.beneficiary, each.payout.paid_date.year) for each in giving.years
        ]

    assert as_seen_by(drummer) == [None, None, (charity, 2030), (charity, 2029)]
    assert as_seen_by(singer) == [(choir, 2030), (choir, 2030), (choir, 2028), (choir, 2028)]
