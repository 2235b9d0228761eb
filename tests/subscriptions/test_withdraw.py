from uuid import uuid4

import pytest

from accounts.models import Mandate
from subscriptions.decide_application import UnableToDecide
from subscriptions.models import Application, StartRule
from subscriptions.sign_up import sign_up
from subscriptions.withdraw import UnableToWithdraw, withdraw
from tests.factories import make_user
from tests.subscriptions.stories import accept, at, daily, day, order_for, pdf_text, sign

pytestmark = pytest.mark.django_db


def withdraw_from(signed, now):
    return withdraw(signed=signed, name="Mario Rossi", receipt_email="ricevute@example.com", now=now)


@pytest.mark.usefixtures("real_pdfs")
def test_it_is_open_to_the_end_of_the_fourteenth_day_and_gives_a_timed_receipt():
    contract = accept(sign(on="2025-11-05"))
    with pytest.raises(UnableToWithdraw):
        withdraw_from(contract, at("2025-11-20", "00:00:00"))

    event = withdraw_from(contract, at("2025-11-19", "23:59:59"))

    assert (contract.status, contract.fee_events.count()) == ("cancelled", 0)
    assert "19/11/2025 23:59" in pdf_text(event)
    event.message.refresh_from_db()
    assert (event.message.recipient, event.message.attachments) == (
        "ricevute@example.com",
        [event.document.name],
    )
    with pytest.raises(UnableToWithdraw):
        withdraw_from(contract, at("2025-11-19", "23:59:59"))


def test_a_withdrawn_application_cannot_be_accepted():
    application = sign()
    withdraw_from(application, at("2025-11-06"))
    with pytest.raises(UnableToDecide):
        accept(application)


def test_an_application_accepted_meanwhile_is_still_withdrawn():
    application = sign()
    contract = accept(Application.objects.get())
    withdraw_from(application, at("2025-11-06"))
    contract.refresh_from_db()
    assert contract.status == "cancelled"


def test_a_supply_that_began_early_ends_that_night():
    StartRule.objects.create(commodity="electricity", switch_days=3)
    contract = accept(sign(on="2025-11-05", early_start=True))
    daily("2025-11-08")
    withdraw_from(contract, at("2025-11-12"))
    daily("2025-11-13")
    contract.refresh_from_db()
    assert (contract.status, contract.start_date, contract.end_date) == (
        "ended",
        day("2025-11-08"),
        day("2025-11-13"),
    )


def test_a_business_has_no_ripensamento_unless_the_operator_grants_it(settings):
    application = sign("nen-luce", "2026-06-01")
    with pytest.raises(UnableToWithdraw):
        withdraw_from(application, at("2026-06-02"))
    settings.RIPENSAMENTO_FOR_BUSINESSES = True
    withdraw_from(application, at("2026-06-02"))
    assert application.status == "withdrawn"


def test_a_shared_mandate_is_revoked_with_the_last_supply_that_needs_it():
    order = order_for("sunlight-luce", "sunlight-gas")
    electricity, gas = sign_up(user=make_user(), order=order, submission_id=uuid4(), now=at("2025-11-05"))
    contract = accept(electricity)
    withdraw_from(gas, at("2025-11-06"))
    assert Mandate.objects.get().status == "active"
    withdraw_from(contract, at("2025-11-06"))
    assert Mandate.objects.get().status == "revoked"
