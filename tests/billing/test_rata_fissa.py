from datetime import date
from decimal import Decimal

import pytest
from django.db.models import Sum
from django.utils import translation

from accounts.models import Message
from billing import audit
from billing.models import Instalment
from billing.queries import cuscinetto_of, lines_of, rata_fissa_of
from billing.rata_fissa.raise_instalment import UnableToRaiseInstalment, raise_instalment
from billing.rata_fissa.review import review_instalments
from billing.reissue import UnableToBill, bill_ricalcoli_apart
from offers.publish_version import UnableToPublish, publish_version
from pricing.periods import add_months
from subscriptions.activate import activate, postpone
from subscriptions.models import ContractTerms
from tariffs.models import Tax
from tests.billing.runs import at, bill_month, run
from tests.factories import make_contract, offer_version, set_consumption

pytestmark = pytest.mark.django_db

START = date(2025, 4, 1)
APRIL = date(2026, 4, 1)
THOUSAND = ("440", "240", "320")


def on_rata(start=START, yearly=12000, **fields):
    return make_contract("nen-luce", start, power_kw=Decimal(6), yearly_consumption=yearly, **fields)


def live(contract, months, quantities=THOUSAND, first=START):
    """Bill each month on the 5th of the next, with the daily review after it."""
    bills = []
    for month in (add_months(first, n) for n in range(months)):
        bills.append(bill_month(contract, month, *quantities))
        review_instalments(today=add_months(month, 1).replace(day=6))
    return bills


def decisions(contract):
    return list(contract.instalments.values_list("reason", "first_month", "consumo_storico"))


def test_the_rata_is_a_twelfth_of_the_all_in_year_whatever_the_month_uses():
    contract = on_rata(APRIL)

    april = bill_month(contract, APRIL, *THOUSAND)
    may = bill_month(contract, date(2026, 5, 1), "100", "100", "100")

    # The worked case for 1,000 kWh in April 2026 at 6 kW.
    assert abs(april.total - Decimal("301.34")) <= Decimal("0.02")
    assert may.total == april.total == contract.instalments.get().amount_with_vat


def test_each_bill_shows_the_gap_and_the_running_cuscinetto():
    contract = on_rata(APRIL)
    bill_month(contract, APRIL, "440", "240", "420")

    bill = bill_month(contract, date(2026, 5, 1), "440", "240", "20")

    statement = rata_fissa_of(bill)
    assert (statement.planned_quantity, statement.real_quantity, statement.balance_quantity) == (
        1000,
        700,
        -200,
    )
    # 200 kWh at 0.129 + CDISPD 0.015531 + network 0.01541 + system charges + excise 0.0125.
    assert -42 < statement.balance < -40
    assert cuscinetto_of(contract.pk) == (statement.balance, -200)


def test_a_part_month_pays_its_share_of_the_rata():
    contract = on_rata(date(2026, 4, 16))

    bill = bill_month(contract, APRIL, "200", "100", "200")

    assert abs(bill.before_vat - contract.instalments.get().amount / 2) <= Decimal("0.005")


def test_the_closing_bill_settles_the_cuscinetto():
    contract = on_rata(APRIL, end_date=date(2026, 6, 11))
    bills = live(contract, 3, ("600", "300", "400"), APRIL)

    real_cost = sum(each.line.amount for bill in bills for each in lines_of(bill) if each.month)
    assert contract.bills.aggregate(sum=Sum("before_vat"))["sum"] == real_cost
    assert [line.code for month, _, line in lines_of(bills[-1]) if month is None] == [
        "rata_fissa",
        "cuscinetto",
    ]
    assert cuscinetto_of(contract.pk) == (0, 0)


def test_leaving_the_rata_for_another_offer_settles_it_too():
    contract, june = on_rata(APRIL), date(2026, 6, 1)
    contract.terms.update(end_date=june)
    ContractTerms.objects.create(
        contract=contract, version=offer_version("sonnen-energia"), start_date=june, counted_from_date=june
    )

    _, may, after = live(contract, 3, ("500", "300", "300"), APRIL)

    assert rata_fissa_of(may).settled > 0
    assert (rata_fissa_of(after), cuscinetto_of(contract.pk)) == (None, (0, 0))


def test_a_year_brings_an_estimate_a_month_ahead_then_the_update_with_the_cuscinetto():
    contract = on_rata()
    live(contract, 10, ("400", "200", "300"))
    assert decisions(contract) == [("start", START, 12000)]

    assert [review_instalments(today=date(2026, 2, 20)) for _ in range(2)] == [1, 0]
    live(contract, 2, ("400", "200", "300"), date(2026, 2, 1))

    assert decisions(contract)[1:] == [("estimate", APRIL, 10800), ("yearly", APRIL, 10800)]
    updated, (owed, _) = contract.instalments.last(), cuscinetto_of(contract.pk)
    assert updated.cuscinetto == owed < 0
    bill = bill_month(contract, APRIL, "396", "216", "288")
    assert bill.total == updated.amount_with_vat
    assert abs(bill.before_vat - (rata_fissa_of(bill).real_cost + owed / 12)) <= Decimal("0.05")
    assert Message.objects.filter(kind="rata_fissa").count() == 2
    assert list(audit.problems()) == []


def test_with_no_reading_the_update_waits_and_the_old_rata_holds():
    contract = on_rata()
    first = bill_month(contract, START)
    review_instalments(today=date(2026, 2, 20))
    bill_month(contract, date(2026, 3, 1))

    for day in (6, 7):
        review_instalments(today=date(2026, 4, day))

    assert Message.objects.filter(kind="rata_fissa_postponed").count() == 1
    set_consumption(contract, date(2026, 3, 1), *THOUSAND, kind="self")
    assert bill_month(contract, APRIL, *THOUSAND).total == first.total
    review_instalments(today=date(2026, 5, 6))
    assert decisions(contract)[-1][:2] == ("yearly", date(2026, 5, 1))


def test_the_distributors_data_raises_the_rata_from_the_third_month():
    contract = on_rata(yearly=9000)

    first, second, third = live(contract, 3)

    assert decisions(contract) == [("start", START, 9000), ("distributor", date(2025, 6, 1), 12000)]
    assert first.total == second.total < third.total


def test_lower_consumption_never_lowers_the_rata_early():
    contract = on_rata(yearly=20000)

    live(contract, 3)

    assert decisions(contract) == [("start", START, 20000)]


def test_ricalcolo_per_supero_applies_only_to_months_that_begin_after_its_notice(settings):
    settings.RATA_FISSA_TOLERANCE_PERCENT = 1000
    contract = on_rata(yearly=3000)

    bills = live(contract, 5)

    # June's bill reaches 3,000 kWh; the notice goes on 6 July.
    assert decisions(contract)[1:] == [("supero", date(2025, 8, 1), 12000)]
    assert bills[0].total == bills[3].total < bills[4].total
    assert "agosto 2025" in Message.objects.get(kind="rata_fissa").body


def test_a_signed_contract_learns_its_rata_before_it_starts():
    contract = on_rata(date(2026, 8, 1), status="pending")

    review_instalments(today=date(2026, 6, 10))

    assert decisions(contract) == [("start", date(2026, 8, 1), 12000)]
    assert contract.point.code in Message.objects.get().body


@pytest.mark.parametrize(
    ("reason", "today"),
    [("cooling_off", date(2026, 3, 15)), ("sii", date(2026, 4, 2)), ("distributor", date(2026, 6, 1))],
)
def test_staff_raise_the_rata_on_new_figures(reason, today):
    contract = on_rata(APRIL, signed_at=at(date(2026, 3, 1)))

    raised = raise_instalment(contract=contract, consumo_storico=Decimal(15000), reason=reason, today=today)

    assert bill_month(contract, APRIL, *THOUSAND).total == raised.amount_with_vat > 350


@pytest.mark.parametrize(
    ("reason", "today", "yearly", "cause"),
    [
        ("cooling_off", date(2026, 3, 16), 15000, "cooling-off period is over"),
        ("sii", date(2026, 6, 1), 15000, "first two months"),
        ("distributor", date(2026, 5, 31), 15000, "third month"),
        ("sii", date(2026, 4, 2), 11000, "can only raise"),
        ("yearly", date(2026, 4, 2), 15000, "does not allow"),
    ],
)
def test_an_early_update_is_refused_out_of_time_or_downward(reason, today, yearly, cause):
    contract = on_rata(APRIL, signed_at=at(date(2026, 3, 1)))

    with translation.override("en"), pytest.raises(UnableToRaiseInstalment, match=cause):
        raise_instalment(contract=contract, consumo_storico=Decimal(yearly), reason=reason, today=today)

    assert not Instalment.objects.exists()


def test_a_ricalcolo_goes_into_the_cuscinetto_unless_it_spans_months_and_is_billed_apart():
    contract = on_rata(APRIL)
    april, _ = live(contract, 2, first=APRIL)
    set_consumption(contract, APRIL, "540", "240", "320")
    with pytest.raises(UnableToBill):
        bill_ricalcoli_apart(contract=contract, today=date(2026, 6, 10))

    june = bill_month(contract, date(2026, 6, 1), *THOUSAND)
    assert (june.total, rata_fissa_of(june).balance_quantity) == (april.total, 100)

    set_consumption(contract, APRIL, "640", "240", "320")
    set_consumption(contract, date(2026, 5, 1), "540", "240", "320")
    apart = bill_ricalcoli_apart(contract=contract, today=date(2026, 7, 10))
    assert (apart.kind, apart.cuscinetto_change) == ("ricalcolo", 0)
    assert 40 < apart.before_vat < 42


def test_without_a_consumo_storico_the_bill_is_held():
    set_consumption(on_rata(APRIL, yearly=None), APRIL, *THOUSAND)

    [hold] = run(APRIL).holds

    assert "declared yearly consumption" in hold.detail


def test_a_late_estimate_puts_the_update_off_until_a_month_after_it():
    contract = on_rata()
    first = bill_month(contract, START, *THOUSAND)
    bill_month(contract, date(2026, 3, 1), "600", "300", "400")

    review_instalments(today=date(2026, 4, 6))
    bills = live(contract, 3, first=APRIL)

    assert [each[:2] for each in decisions(contract)[1:]] == [
        ("estimate", date(2026, 6, 1)),
        ("yearly", date(2026, 6, 1)),
    ]
    assert first.total == bills[1].total != bills[2].total


def test_a_postponed_start_moves_the_rata_and_is_no_yearly_update():
    contract, may = on_rata(APRIL, status="pending"), date(2026, 5, 1)
    review_instalments(today=date(2026, 3, 10))

    postpone(contract=contract, start_date=may, reason="Rejected switch", now=at(date(2026, 3, 20)))
    review_instalments(today=date(2026, 3, 21))
    activate(contract=contract, now=at(may))
    live(contract, 1, ("100", "100", "100"), may)

    assert decisions(contract) == [("start", APRIL, 12000), ("start", may, 12000)]
    assert not Message.objects.filter(kind="rata_fissa_postponed").exists()


def test_coming_back_to_the_rata_starts_a_new_one():
    contract, may, june = on_rata(APRIL), date(2026, 5, 1), date(2026, 6, 1)
    contract.terms.update(end_date=may)
    for slug, start, end in (("sonnen-energia", may, june), ("nen-luce", june, None)):
        contract.terms.create(
            version=offer_version(slug), start_date=start, end_date=end, counted_from_date=start
        )

    for month in (APRIL, may, june):
        bill = bill_month(contract, month, *THOUSAND)

    assert decisions(contract) == [("start", APRIL, 12000), ("start", june, 12000)]
    assert bill.total == contract.instalments.last().amount_with_vat


def test_a_ricalcolo_over_two_years_old_stays_out_of_the_cuscinetto():
    contract = on_rata()
    bill_month(contract, START, *THOUSAND)
    bill_month(contract, date(2026, 5, 1))
    Tax.objects.filter(name="iva_electricity").update(last_date=date(2027, 12, 31))
    set_consumption(contract, START, "540", "240", "320")

    bill = bill_month(contract, date(2026, 6, 1), *THOUSAND, on=date(2027, 6, 20))

    on_top = bill.total - contract.instalments.get().amount_with_vat
    assert on_top > 20
    assert abs(bill.time_barred - on_top) <= Decimal("0.01")
    assert rata_fissa_of(bill).real_quantity == 1000


def test_a_gas_version_with_the_rata_cannot_be_published():
    draft = offer_version("sunlight-gas")
    draft.pk, draft.number, draft.published_at, draft.has_rata_fissa = None, 99, None, True
    draft.first_sign_up_date = draft.last_sign_up_date = None
    draft.save()

    with translation.override("en"), pytest.raises(UnableToPublish, match="for electricity only"):
        publish_version(version=draft, now=at(APRIL))

    assert offer_version("sunlight-gas", 99).published_at is None
