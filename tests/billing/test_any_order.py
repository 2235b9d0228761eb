"""Whatever happens on the way, a contract ends up paying what one billing of the final data would charge."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

import hypothesis
import pytest
from django.db import transaction
from django.db.models import Sum
from hypothesis import strategies as st

from billing import audit
from billing.cancel_bill import UnableToCancel, cancel_bill
from billing.mark_for_ricalcolo import mark_from
from billing.queries import cuscinetto_of, lines_of
from billing.reissue import UnableToBill, bill_ricalcoli_apart
from pricing.periods import DAY, Period, add_months
from tariffs.models import IndexValue
from tests.billing.runs import run
from tests.factories import make_contract, set_consumption

OFFERS = {
    "sunlight-gas": {"yearly_consumption": 1400},
    "sonnen-energia": {"yearly_consumption": 2700},
    "nen-luce": {"yearly_consumption": 18000, "power_kw": Decimal(20), "opening_supply_year_volume": 14000},
}
SUPPLIED = Period(date(2026, 1, 12), date(2026, 5, 20))
MONTHS = [days.month for days in SUPPLIED.by_month()]

# A figure that comes twice makes a revision that costs nothing.
amounts = (st.just(200) | st.integers(0, 600)).map(Decimal)
changes = st.one_of(
    st.tuples(st.sampled_from(["actual", "self", "estimated", "index"]), st.sampled_from(MONTHS), amounts),
    st.tuples(st.sampled_from(["cancel", "apart"]), st.none(), st.integers(0, 2)),
    st.tuples(st.just("end"), st.sampled_from(MONTHS[1:]), st.sampled_from([1, 9, 20])),
)
# What happens before each monthly run.
stories = st.lists(st.lists(changes, min_size=1, max_size=4), min_size=3, max_size=6)


def end_on(contract, end_date):
    changed_from, contract.end_date = min(contract.end_date, end_date), end_date
    contract.save()
    mark_from({contract.pk: changed_from - DAY})


def record(contract, month, amount, kind="actual"):
    quantities = [amount] if contract.point.commodity == "gas" else [amount * 3, amount, amount * 2]
    set_consumption(contract, month, *quantities, kind=kind)


def happen(contract, today, change, month, amount):
    with suppress(UnableToCancel, UnableToBill):
        if change == "index":
            IndexValue.objects.filter(month=month).update(value=amount / 1000)
        elif change == "apart":
            bill_ricalcoli_apart(contract=contract, today=today)
        elif change == "cancel":
            for bill in contract.bills.filter(cancels=None, credit_note=None).order_by("-pk")[: amount + 1]:
                cancel_bill(bill=bill, reason="test", today=today)
        elif change == "end":
            end_on(contract, month.replace(day=amount))
        elif month < contract.end_date:
            record(contract, month, amount, change)


@pytest.mark.parametrize("offer", OFFERS)
def test_any_order_of_events_bills_what_one_billing_of_the_final_data_would(db, offer, settings):
    settings.BILL_REVIEW_FROM = 10**6

    @hypothesis.settings(max_examples=8)
    @hypothesis.given(stories, st.lists(amounts, min_size=5, max_size=5))
    @transaction.atomic
    def check(story, final):
        eventful = make_contract(offer, SUPPLIED.start, end_date=SUPPLIED.end, **OFFERS[offer])
        for elapsed, month_changes in enumerate(story):
            month = add_months(MONTHS[0], elapsed)
            for change in month_changes:
                happen(eventful, add_months(month, 1), *change)
            assert run(month).holds == []
        end_on(eventful, SUPPLIED.end)
        plain = make_contract(offer, SUPPLIED.start, end_date=SUPPLIED.end, **OFFERS[offer])
        for month, amount in zip(MONTHS, final, strict=True):
            record(eventful, month, amount)
            record(plain, month, amount)
        assert run(date(2026, 9, 1)).holds == []

        # On Rata Fissa too: instalments and settlement must come to the months' real lines.
        real_cost = sum(each.line.amount for each in lines_of(plain.bills.get()) if each.month)
        assert eventful.bills.aggregate(sum=Sum("before_vat"))["sum"] == real_cost
        assert cuscinetto_of(eventful.pk) == (0, 0)
        assert list(audit.problems()) == []
        transaction.set_rollback(True)

    check()
