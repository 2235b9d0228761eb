from datetime import date, timedelta
from decimal import Decimal
from uuid import uuid4

import pytest

from subscriptions.models import Application
from tests.api.app import App
from tests.factories import ADDRESS, make_contract, make_user
from tests.loyalty.programme import make_association
from tests.subscriptions.stories import PDR, POD, accept, at, new_version

pytestmark = pytest.mark.django_db

HOLDER = {"kind": "person", "first_name": "Mario", "last_name": "Rossi", "tax_code": "RSSMRA70A01H501S"}
HOME = {"address": ADDRESS, "use": "resident", "yearly_consumption": 2700}
LIGHT = HOME | {"offer": "sunlight-luce", "code": POD, "power_kw": "3"}
GAS = HOME | {"offer": "sunlight-gas", "code": PDR, "territory": "Lombardia"}
DEBIT = {
    "method": "sdd",
    "holder_name": "Rossi",
    "iban": "IT60X0542811101000000123456",
    "authorises_debit": True,
}
DECLARATION = {"name": "Mario Rossi", "receipt_email": "mario@example.com"}


def order(*points, **fields):
    return {"holder": HOLDER | {"address": ADDRESS}, "points": points, "payment": DEBIT} | fields


def signed(body):
    key = App().post("sign-up/preview/", body)["preview_key"]
    return body | {"preview_key": key, "accepts_terms": True, "accepts_declarations": True}


def test_the_simulator_ranks_offers_against_the_present_one():
    new_version("sunlight-luce", first_sign_up_date=date(2026, 9, 1))

    simulation = App().get("simulation/?power_kw=4.5&present_fee=120&present_price=0.150")

    (ranked,) = simulation["ranked"]
    present, offered = (
        Decimal(years[0]["with_taxes"]) for years in (simulation["present_years"], ranked["years"])
    )
    assert (ranked["offer"]["slug"], Decimal(ranked["saving"])) == ("sunlight-luce", present - offered)
    assert App().refusal("get", "simulation/?present_fee=120") == ["present_price"]


class TestSignUp:
    def test_electricity_and_gas_together_then_second_thoughts(self, time_machine):
        time_machine.move_to(at("2025-11-05"))
        app = App(make_user())

        light, gas = app.post("sign-up/", signed(order(LIGHT, GAS)))["applications"]

        assert (light["code"], gas["code"], light["status"]) == (POD, PDR, "waiting")
        consents = {"consents": ["marketing"]}
        assert app.do("put", f"applications/{light['id']}/consents/", consents)["consents"] == ["marketing"]
        assert app.all(f"applications/{gas['id']}/ripensamento/") == [
            {"offer_change": None, "last_date": "2025-11-19"}
        ]
        receipt = app.post(f"applications/{gas['id']}/ripensamento/", DECLARATION)
        assert app.get(f"events/{receipt['id']}/pdf/").startswith(b"%PDF")
        accept(Application.objects.get(public_id=light["id"]))
        assert [each["id"] for each in app.all("contracts/?status=pending")] == [light["id"]]
        assert app.post(f"contracts/{light['id']}/ripensamento/", DECLARATION)["kind"] == "withdrawn"

    def test_each_problem_is_named_by_the_path_of_its_field(self, time_machine):
        time_machine.move_to(at("2025-11-05"))
        wrong = order(LIGHT, GAS | {"code": "1"}, payment=DEBIT | {"iban": "IT00"})
        wrong["holder"]["tax_code"] = "RSSMRA70A01H501X"

        assert App().refusal("post", "sign-up/preview/", wrong) == [
            "holder.tax_code",
            "payment.iban",
            "points.1.code",
        ]
        assert App().refusal("post", "sign-up/preview/", order(LIGHT, GAS | {"use": "shed"})) == [
            "points.1.use"
        ]
        assert App().post("sign-up/check-code/", {"kind": "pod", "code": POD.lower()})["code"] == POD

    def test_terms_that_changed_since_the_preview_are_not_signed(self):
        new_version("sunlight-luce", first_sign_up_date=date(2026, 9, 1))
        body = signed(order(LIGHT))
        new_version("sunlight-luce", "300", first_sign_up_date=date(2026, 9, 2))

        assert App(make_user()).refusal("post", "sign-up/", body) == "sign_up_refused"
        assert not Application.objects.exists()

    def test_a_quote_holds_its_terms_after_the_offer_closes(self, time_machine, settings):
        settings.API_RATE_LIMITS = settings.API_RATE_LIMITS | {"quotes": "1/hour"}
        time_machine.move_to(at("2026-06-11"))
        quote = App().post("quotes/", {"offer": "nen-luce", "use": "business", "power_kw": "4.5"})
        assert (quote["power_kw"], quote["yearly_consumption"]) == ("4.5", 2700)
        assert App().refusal("post", "quotes/", {"offer": "nen-luce"}) == "throttled"
        time_machine.shift(timedelta(days=3))

        assert App().refusal("get", "offers/nen-luce/") == "not_found"
        assert App(make_user()).post(
            "sign-up/",
            signed(order(LIGHT | {"offer": "nen-luce", "use": "business", "quote_id": quote["id"]})),
        )

    def test_a_closed_offer_and_a_lapsed_quote_are_told_apart(self):
        def message(point):
            return App().send("post", "sign-up/preview/", order(point)).json()["error"]["message"]

        assert message(LIGHT) == "This offer is no longer open."
        assert message(LIGHT | {"quote_id": uuid4()}) == "That quote no longer holds."

    def test_the_options_have_the_mandate_that_a_debit_authorises(self, time_machine):
        time_machine.move_to(at("2025-11-05"))
        assert "SEPA mandate Sorgenia" in App().get("offers/sunlight-luce/sign-up-options/")["mandate_text"]

    def test_an_offers_own_questions_are_asked_and_kept(self, time_machine):
        time_machine.move_to(at("2025-12-01"))
        association = make_association("Banco Alimentare")
        point = LIGHT | {"offer": "piu-solidale-luce"}
        (question,) = App().get("offers/piu-solidale-luce/sign-up-options/")["questions"]
        assert App().refusal("post", "sign-up/preview/", order(point)) == ["answers.association"]

        answers = {question["name"]: question["options"][0]["value"]}
        App(make_user()).post("sign-up/", signed(order(point, answers=answers)))

        assert Application.objects.get().extras == {"association": association.pk}


class TestChanges:
    @pytest.fixture
    def contract(self):
        return make_contract()

    @pytest.fixture
    def app(self, contract):
        return App(contract.customer.user)

    @pytest.fixture
    def path(self, contract):
        return f"contracts/{contract.public_id}"

    def test_expired_terms_say_that_their_discounts_are_over(self, app, path, contract):
        assert app.get(f"{path}/")["has_discounts"] is True
        contract.terms.update(with_discounts=False)
        assert app.get(f"{path}/")["has_discounts"] is False

    def test_a_self_reading(self, app, path):
        app.post(f"{path}/readings/", {"values": ["100", "200", "300"], "read_date": "2026-09-05"})

        assert app.post(f"{path}/readings/", {"values": ["110", "210", "310.5"]})["used"] == "30.5"
        assert app.refusal("post", f"{path}/readings/", {"values": ["1"]}) == "reading_refused"
        assert [each["read_date"] for each in app.all(f"{path}/readings/?limit=1")] == [
            "2026-09-10",
            "2026-09-05",
        ]

    def test_a_change_of_offer_and_its_ripensamento(self, app, path):
        new_version("sunlight-luce", first_sign_up_date=date(2026, 9, 1), new_points_only=False)
        (option,) = app.all(f"{path}/offer-options/")
        chosen = {
            "offer": option["offer"]["slug"],
            "version": option["offer"]["version"],
            "accepts_terms": True,
        }

        change = app.post(f"{path}/offer-changes/", chosen)

        assert [each["first_date"] for each in app.get(f"{path}/")["upcoming_terms"]] == [
            option["first_date"]
        ]
        assert [each["offer_change"] for each in app.all(f"{path}/ripensamento/")] == [change]
        assert app.refusal("post", f"{path}/ripensamento/", DECLARATION) == "withdrawal_refused"
        app.post(f"{path}/ripensamento/", DECLARATION | {"offer_change_id": change["id"]})
        assert app.get(f"{path}/")["upcoming_terms"] == []

    def test_a_technical_request_then_a_recesso(self, app, path):
        assert (
            app.post(f"{path}/technical-requests/", {"kind": "power", "power_kw": "4.5"})["status"] == "open"
        )
        earliest = app.get(f"{path}/recesso/")["earliest_last_date"]
        assert app.refusal("post", f"{path}/recesso/", {"last_date": "9999-12-31", "understood": True}) == [
            "last_date"
        ]

        app.post(f"{path}/recesso/", {"last_date": earliest, "understood": True})

        assert app.get(f"{path}/")["last_date"] == earliest == "2026-10-10"
        assert [each["kind"] for each in app.all(f"{path}/events/")] == ["recesso", "work_requested"]

    def test_paper_bills_where_the_offer_allows_them(self, app, path, contract):
        other = make_contract("piu-solidale-luce", customer=contract.customer)

        assert app.refusal("put", f"{path}/delivery/", {"e_bill": False}) == "delivery_refused"
        assert app.do("put", f"contracts/{other.public_id}/delivery/", {"e_bill": False})["e_bill"] is False
