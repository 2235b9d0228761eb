import pytest
from django.db import IntegrityError, transaction

from subscriptions.activate import postpone
from subscriptions.decide_application import UnableToDecide, refuse_application
from subscriptions.models import Contract, SupplyPoint
from subscriptions.withdraw import withdraw
from tests.factories import make_contract, make_point
from tests.subscriptions.stories import (
    ANNA,
    POD,
    accept,
    at,
    daily,
    day,
    point_order,
    sign,
    stretches,
    timeline,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def held():
    return make_contract(
        "sonnen-energia", day("2025-07-01"), point=make_point(code=POD, street="Via Vecchia 2")
    )


def state(contract):
    contract.refresh_from_db()
    return contract.status, contract.end_date and str(contract.end_date)


def test_accepting_makes_one_pending_contract_with_its_terms_and_fee():
    application = sign(point_order("sunlight-gas", start_event="subentro", territory="Abruzzo zones E,F"))
    contract = accept(application)

    assert (contract.status, contract.public_id) == ("pending", application.public_id)
    assert stretches(contract) == [(1, "2025-11-27")]
    assert list(contract.fee_events.values_list("event", "event_date")) == [("subentro", day("2025-11-27"))]
    assert contract.point.mezzogiorno
    assert [kind for kind, _ in timeline(contract)] == ["signed", "accepted"]
    with pytest.raises(UnableToDecide):
        accept(application)


def test_a_new_connection_gets_its_code_from_staff():
    application = sign(point_order("sunlight-luce", start_event="new_connection", code=""))
    for code in ("", "IT001"):
        with pytest.raises(UnableToDecide):
            accept(application, code=code)
    assert accept(application, code=POD.lower()).point.code == POD


def test_a_decorrenza_that_went_by_in_the_queue_is_postponed_with_notice():
    contract = accept(sign(), now=at("2026-01-05"))
    assert timeline(contract)[-1] == ("postponed", "2026-02-01")
    assert contract.events.last().message


def test_a_refusal_tells_the_applicant_why_and_creates_nothing():
    application = sign()
    refuse_application(application=application, reason="POD inesistente", now=at("2025-11-06"))
    assert "POD inesistente" in application.events.last().message.body
    assert not SupplyPoint.objects.exists()
    with pytest.raises(UnableToDecide):
        accept(application)


def test_a_held_point_is_taken_over_only_on_staffs_word_and_its_holder_is_told(held):
    application = sign()
    with pytest.raises(UnableToDecide):
        accept(application)
    assert state(held) == ("active", None)

    contract = accept(application, takes_over=True)
    assert (state(held), contract.point.street) == (("active", "2026-01-01"), "Via Vecchia 2")
    assert held.events.get(kind="switch_out").message.customer == held.customer
    daily("2026-01-01")
    assert (state(held), state(contract)) == (("ended", "2026-01-01"), ("active", None))


def test_the_old_contract_follows_a_postponement_and_survives_a_ripensamento(held):
    contract = accept(sign(), takes_over=True)
    postpone(contract=contract, start_date=day("2026-02-01"), reason="", now=at("2025-11-10"))
    assert state(held) == ("active", "2026-02-01")

    withdraw(signed=contract, name="Mario Rossi", receipt_email="mario@example.com", now=at("2025-11-11"))
    assert (state(held), state(contract)) == (("active", None), ("cancelled", None))


def test_the_old_contract_waits_for_a_successor_that_is_late(held):
    accept(sign(point_order("sunlight-luce", start_event="subentro")), takes_over=True)
    daily("2026-01-15")
    assert state(held)[0] == "active"


def test_the_same_holder_with_the_same_supplier_keeps_their_contract():
    make_contract("sunlight-luce", point=make_point(code=POD))
    with pytest.raises(UnableToDecide):
        accept(sign(), takes_over=True)
    assert accept(sign(holder=ANNA), takes_over=True).replaces


def test_a_point_never_has_two_overlapping_contracts():
    first, second = sign(), sign(holder=ANNA)
    contract = accept(first)
    for start_date in ("2025-12-01", "2026-01-01", "2026-03-01"):
        with pytest.raises(UnableToDecide):
            accept(second, takes_over=True, start_date=day(start_date))
    with pytest.raises(IntegrityError), transaction.atomic():
        make_contract(start_date=day("2030-01-01"), point=contract.point)
    assert Contract.objects.count() == 1
