from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import DatabaseError, transaction

from accounts.models import Message
from billing.cancel_bill import cancel_bill
from billing.models import CanoneCharge
from loyalty.donations.accruals import accruals_of
from loyalty.donations.choose_association import UnableToChoose, choose_association
from loyalty.donations.queries import giving_of
from loyalty.donations.record_payout import UnableToRecordPayout, record_payout
from loyalty.models import Statement
from offers.queries import open_version
from pricing.money import cents
from subscriptions import extras
from subscriptions.change_offer import change_offer
from tests.billing.runs import bill_month
from tests.factories import make_contract, offer_version, set_consumption
from tests.loyalty.programme import make_association, swept
from tests.subscriptions.stories import accept, at, day, new_version, sign

pytestmark = pytest.mark.django_db
SOLIDALE, JULY = "piu-solidale-luce", day("2026-07-01")


@pytest.fixture
def contract():
    """Billed monthly, to keep the stories short."""
    version = new_version(SOLIDALE, billing_frequency="monthly")
    return make_contract(version, start_date=JULY, yearly_consumption=2700)


def before_taxes(bill):
    return bill.before_vat - sum(line.amount for line in bill.lines.filter(group="excise"))


def accrued(contract):
    return {each.year: (each.turnover, each.amount) for each in accruals_of([contract.pk])}


def test_it_is_five_per_mille_without_excise_vat_or_canone(contract):
    CanoneCharge.objects.create(contract=contract, first_date=JULY)
    bill = bill_month(contract, JULY, 200, 200, 200)
    assert bill.canone > 0
    assert before_taxes(bill) == bill.total - bill.vat - Decimal("13.62")  # 600 kWh at 0.0227
    assert accrued(contract) == {2026: (before_taxes(bill), cents(before_taxes(bill) * 5 / 1000))}


def test_a_credit_note_and_a_ricalcolo_count_in_the_year_that_they_are_issued(contract):
    july = bill_month(contract, JULY, 200, 200, 200)
    set_consumption(contract, JULY, 100, 100, 100)
    august = bill_month(contract, day("2026-08-01"), 10, 10, 10)
    assert before_taxes(august) < 0
    cancel_bill(bill=august, reason="Errore", today=day("2027-01-10"))
    turnovers = {year: turnover for year, (turnover, _amount) in accrued(contract).items()}
    assert turnovers == {2026: before_taxes(july) + before_taxes(august), 2027: -before_taxes(august)}


def test_only_the_days_on_those_terms_count_even_within_one_bill(contract):
    twin = make_contract(contract.terms.get().version, start_date=JULY)
    august = day("2026-08-01")
    contract.terms.update(end_date=august)
    plain = new_version(SOLIDALE, donation_per_mille=0, billing_frequency="monthly")
    contract.terms.create(version=plain, start_date=august, counted_from_date=JULY)
    set_consumption(contract, JULY, 80, 80, 80)
    both_months = bill_month(contract, august, 90, 90, 90)
    assert both_months.period.days == 62
    assert accrued(contract)[2026][0] == before_taxes(bill_month(twin, JULY, 80, 80, 80))


def test_the_sign_up_asks_for_a_listed_association():
    band, closed = make_association("Banda"), make_association("Chiusa", is_listed=False)
    for typed in ({}, {"association": closed.pk}):
        with pytest.raises(ValidationError):
            extras.clean_answers(version=offer_version(SOLIDALE), user=None, typed=typed)
    contract = accept(sign(SOLIDALE, "2025-11-26", extras={"association": band.pk}))
    assert contract.pledges.get().association == band
    with pytest.raises(UnableToChoose):
        choose_association(contract=make_contract(), association=band, today=JULY)


def test_a_change_of_offer_brings_one_invitation_to_choose():
    band, now = make_association("Banda"), at("2025-12-10")
    plain = new_version(SOLIDALE, donation_per_mille=0, last_sign_up_date=day("2025-07-01"))
    undecided, decided, donating = make_contract(plain), make_contract(plain), open_version(SOLIDALE, at=now)
    for each in (undecided, decided):
        change_offer(contract=each, version=donating, now=now)
    choose_association(contract=decided, association=band, today=now.date())
    for on in ("2025-12-11", "2025-12-12"):
        swept(on)
    [mail] = Message.objects.filter(kind="choose_association")
    assert f"/greeners/donation/{undecided.public_id}/" in mail.body


def test_a_first_choice_takes_the_open_year_and_a_change_the_next(contract):
    band, choir = make_association("Banda"), make_association("Coro")
    bill_month(contract, JULY, 80, 80, 80)
    choose_association(contract=contract, association=band, today=day("2027-01-05"))
    choose_association(contract=contract, association=choir, today=day("2027-01-06"))
    [giving] = giving_of(contract.customer.user, day("2027-01-06"))
    assert (giving.years[0].association, giving.association, giving.next_association) == (band, band, choir)

    choose_association(contract=contract, association=band, today=day("2027-01-07"))
    assert contract.pledges.get().association == band


def test_a_year_that_needs_the_fallback_waits_for_one(contract):
    bill_month(contract, JULY, 80, 80, 80)
    [problem] = swept("2027-02-01").problems
    assert "2026" in problem
    assert not Statement.objects.exists()

    charity = make_association("Fondo", is_fallback=True)
    assert swept("2027-02-02").problems == []
    assert Statement.objects.get().association == charity


def test_a_statement_is_frozen_and_paid_out_once(contract, settings):
    settings.DONATION_THRESHOLD = Decimal("0.01")
    choose_association(contract=contract, association=make_association("Banda"), today=JULY)
    bill_month(contract, JULY, 80, 80, 80)
    assert [swept(on).statements for on in ("2027-01-31", "2027-02-01", "2027-02-02")] == [0, 1, 0]
    statement = Statement.objects.get()

    def record(on):
        record_payout(statement=statement, paid_date=day(on), reference="CRO 1", today=day("2027-06-01"))

    for impossible in ("2026-12-31", "2027-06-02"):
        with pytest.raises(UnableToRecordPayout):
            record(impossible)
    record("2027-06-01")
    with pytest.raises(UnableToRecordPayout):
        record("2027-05-01")
    with pytest.raises(DatabaseError), transaction.atomic():
        Statement.objects.update(year=2025)
