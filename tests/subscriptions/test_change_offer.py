import pytest

from subscriptions.change_offer import UnableToChangeOffer, change_offer
from subscriptions.give_notice import plan_notice
from subscriptions.withdraw import withdraw
from tests.factories import make_contract, offer_version
from tests.subscriptions.stories import at, day, new_version, stretches

pytestmark = pytest.mark.django_db


def open_edition(slug):
    return new_version(slug, first_sign_up_date=day("2026-02-01"))


def test_it_stays_on_the_contract_and_restarts_the_supply_months():
    contract, version = make_contract("piu-solidale-luce"), open_edition("piu-solidale-luce")
    change_offer(contract=contract, version=version, now=at("2026-03-25"))

    assert stretches(contract) == [(1, "2025-07-01"), (2, "2026-04-01")]
    assert contract.terms.last().counted_from_date == day("2026-04-01")
    with pytest.raises(UnableToChangeOffer):  # a double submit
        change_offer(contract=contract, version=version, now=at("2026-03-25"))


def test_an_offer_for_new_points_needs_staffs_leave():
    contract, version = make_contract("sunlight-luce"), open_edition("sunlight-luce")
    with pytest.raises(UnableToChangeOffer):
        change_offer(contract=contract, version=version, now=at("2026-03-01"))
    change_offer(contract=contract, version=version, allowed_by_staff=True, now=at("2026-03-01"))
    assert stretches(contract)[-1] == (2, "2026-05-01")


def test_a_closed_offer_and_another_suppliers_are_refused():
    contract = make_contract(open_edition("piu-solidale-luce"))
    for version in (offer_version("piu-solidale-luce"), open_edition("sonnen-energia")):
        with pytest.raises(UnableToChangeOffer):
            change_offer(contract=contract, version=version, now=at("2026-03-01"))


def test_a_second_choice_replaces_one_that_has_not_started():
    contract = make_contract("sonnen-energia")
    change_offer(contract=contract, version=open_edition("sonnen-energia"), now=at("2026-03-01"))
    change_offer(contract=contract, version=open_edition("sonnen-energia"), now=at("2026-04-20"))
    assert stretches(contract) == [(1, "2025-07-01"), (3, "2026-06-01")]


def test_withdrawing_from_it_brings_back_the_renewal_that_it_displaced():
    contract = make_contract("piu-solidale-luce")
    plan_notice(
        contract=contract, version=new_version("piu-solidale-luce"), kind="renewal", now=at("2026-03-10")
    )
    change = change_offer(contract=contract, version=open_edition("piu-solidale-luce"), now=at("2026-03-25"))
    assert stretches(contract) == [(1, "2025-07-01"), (3, "2026-04-01")]

    withdraw(signed=change, name="Mario Rossi", receipt_email="mario@example.com", now=at("2026-04-08"))
    assert stretches(contract) == [(1, "2025-07-01"), (2, "2026-07-01")]
