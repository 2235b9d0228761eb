from io import BytesIO
from zipfile import ZipFile

import pytest

from accounts.models import User
from loyalty.referrals.refer import record_referral
from tests.api.app import App
from tests.factories import ADDRESS, PASSWORD, make_contract, make_customer
from tests.loyalty.programme import make_association, make_campaign, make_mission, make_reward
from tests.portal.household import TODAY
from tests.subscriptions.stories import at

pytestmark = pytest.mark.django_db


def test_greeners_from_joining_to_leaving():
    contract, reward = make_contract(), make_reward("bill_credit", coins=80)
    make_mission("footprint", 100)
    app = App(contract.customer.user)
    assert app.refusal("get", "greeners/coins/") == "not_a_member"
    app.post("greeners/membership/", {"consents": True})

    answers = {
        each["name"]: each["options"][-1]["value"] for each in app.get("greeners/footprint/")["questions"]
    }
    assert len(app.do("put", "greeners/footprint/", {"answers": answers})["advice"]) == len(answers)
    assert app.get("greeners/")["credit_contract_ids"] == [str(contract.public_id)]
    wanted = {"reward_id": reward.public_id, "coins": 80, "contract_id": contract.public_id}
    redemption = app.post("greeners/redemptions/", wanted)
    assert app.get("greeners/")["membership"]["coins"] == 20
    assert app.post(f"greeners/redemptions/{redemption['id']}/cancel/")["status"] == "cancelled"
    assert [each["coins"] for each in app.all("greeners/coins/")] == [80, -80, 100]

    app.do("delete", "greeners/membership/")
    assert (app.get("greeners/")["membership"], app.get("greeners/")["can_join"]) == (None, True)


def test_inviting_a_friend():
    make_campaign()
    app = App(make_contract("piu-solidale-luce").customer.user)
    friend = make_contract(
        "piu-solidale-luce", customer=make_customer(tax_code="BNCNNA80A41F205X"), signed_at=at(TODAY)
    )

    record_referral(contract=friend, typed=app.get("referrals/")["code"], today=TODAY)

    assert [each["credit"] for each in app.get("referrals/")["sent"]] == ["30.00"]
    assert [each["credit"] for each in App(friend.customer.user).get("referrals/")["received"]] == ["20.00"]


def test_choosing_an_association():
    contract, association = make_contract("piu-solidale-luce"), make_association("Banco Alimentare")
    app = App(contract.customer.user)

    app.do("put", f"contracts/{contract.public_id}/association/", {"association_id": association.pk})

    (donation,) = app.all("donations/")
    assert (donation["per_mille"], donation["association"]["title"]) == ("5", "Banco Alimentare")


def test_changing_contact_details():
    customer = make_customer()
    app, path = App(customer.user), f"customers/{customer.public_id}/"
    assert app.refusal("patch", path, {"phone": "call me", "pec": "a@pec.it"}) == ["phone", "pec"]
    assert App(make_customer().user).refusal("patch", path, {"phone": ""}) == "not_found"

    app.do("patch", path, {"phone": "333 1234567", "address": ADDRESS | {"city": "Monza"}})

    customer.refresh_from_db()
    assert (customer.phone, customer.city, customer.last_name) == ("333 1234567", "Monza", "Rossi")


def test_a_complaint_about_ones_own_supply_only():
    contract, words = make_contract(), {"kind": "complaint", "subject": "Stima", "text": "Troppo alta"}
    app = App(contract.customer.user)
    assert (
        app.refusal("post", "enquiries/", words | {"contract_id": make_contract().public_id}) == "not_found"
    )

    sent = app.post("enquiries/", words | {"contract_id": contract.public_id})

    assert app.all("enquiries/") == [sent]
    assert (sent["contract_id"], sent["answered_at"]) == (str(contract.public_id), None)


def test_taking_ones_data_away_and_closing_the_account():
    user, confirmed = make_customer().user, {"password": PASSWORD}
    app = App(user)
    for path in ("me/data-export/", "me/closure/"):
        assert app.refusal("post", path, {"password": "wrong"}) == ["password"]
    assert App(make_contract().customer.user).refusal("post", "me/closure/", confirmed) == "closure_refused"

    archive = ZipFile(BytesIO(app.post("me/data-export/", confirmed)))
    app.post("me/closure/", confirmed)

    assert any(user.email.encode() in archive.read(name) for name in archive.namelist())
    assert not User.objects.filter(pk=user.pk).exists()
    assert app.refusal("get", "me/") == "not_authenticated"
