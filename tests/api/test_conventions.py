from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection

from accounts.models import IdempotentRequest
from accounts.tasks import sweep_api
from loyalty.greeners.coins import balance_of
from loyalty.models import Redemption
from tests.api.app import App
from tests.factories import ADDRESS, make_user
from tests.loyalty.programme import give, make_member, make_reward

pytestmark = pytest.mark.django_db

JSON = "application/json"


class TestErrors:
    @pytest.mark.parametrize(
        ("method", "path", "body", "media_type", "status", "code"),
        [
            ("GET", "", "", JSON, 404, "not_found"),
            ("POST", "nowhere/", "{}", JSON, 404, "not_found"),
            ("GET", "bills/12/", "", JSON, 404, "not_found"),
            ("GET", "bills/", "", JSON, 401, "not_authenticated"),
            ("DELETE", "offers/", "", JSON, 405, "method_not_allowed"),
            (
                "POST",
                "auth/login/",
                "email=a",
                "application/x-www-form-urlencoded",
                415,
                "unsupported_media_type",
            ),
            ("POST", "auth/login/", '{"email": ', JSON, 400, "malformed_request"),
            ("POST", "auth/login/", b"\xff\xfe", JSON, 400, "malformed_request"),
            ("POST", "sign-up/check-code/", r'{"kind": "\ud800"}', JSON, 400, "malformed_request"),
            pytest.param("POST", "auth/login/", "[" * 100_000, JSON, 400, "malformed_request", id="deep"),
            pytest.param("POST", "auth/login/", " " * 3_000_000, JSON, 413, "request_too_large", id="large"),
            ("POST", "auth/login/", "[1]", JSON, 400, "invalid_input"),
            ("GET", "simulation/?power_kw=3,5", "", JSON, 400, "invalid_input"),
        ],
    )
    def test_all_have_one_shape(self, client, method, path, body, media_type, status, code):
        response = client.generic(
            method, f"/api/v1/{path}", body, media_type, headers={"Accept": "text/html"}
        )

        error = response.json()["error"]
        assert (response.status_code, error["code"], list(error)) == (
            status,
            code,
            ["code", "message", "details"],
        )

    def test_a_crash_is_logged_and_has_the_same_shape(self, client, monkeypatch, caplog):
        monkeypatch.setattr("offers.api.catalogue.open_versions", lambda at: 1 / 0)
        client.raise_request_exception = False

        response = client.get("/api/v1/offers/")

        assert (response.status_code, response.json()["error"]["code"]) == (500, "server_error")
        assert "ZeroDivisionError" in caplog.text

    def test_messages_follow_the_language_and_codes_do_not(self):
        errors = [
            App().send("get", "me/", Accept_Language=each).json()["error"] for each in ("it-IT", "en-GB")
        ]

        assert [each["message"].split()[0] for each in errors] == ["Accedi", "Log"]
        assert errors[0]["code"] == errors[1]["code"]

    def test_a_field_at_fault_is_explained_in_italian(self):
        holder = {"kind": "person", "address": ADDRESS | {"postcode": "1"}, "phone": "x"}
        order = {"holder": holder, "points": [], "payment": {"method": "card", "e_bill": "forse"}}

        error = App().send("post", "sign-up/preview/", order, Accept_Language="it").json()["error"]

        assert {each["field"]: each["message"] for each in error["details"]} == {
            "holder.address.postcode": "Il CAP ha cinque cifre.",
            "holder.phone": "Scrivi il numero in cifre, ad esempio 333 1234567.",
            "points": "Il numero minimo di elementi è 1.",
            "payment.e_bill": "Indica true o false.",
        }

    def test_a_missing_slash_is_pointed_out(self, client):
        error = client.get("/api/v1/bills", headers={"Accept-Language": "en"}).json()["error"]
        assert (error["code"], error["message"]) == ("not_found", "Every address of the API ends in a slash.")


def test_each_login_has_its_own_rate(settings, time_machine):
    settings.API_RATE_LIMITS = settings.API_RATE_LIMITS | {"user": "2/minute", "anonymous": "1/minute"}
    app = App(make_user())

    answers = [app.send("get", "me/") for _ in range(3)]

    assert [each.status_code for each in answers] == [200, 200, 429]
    assert 0 < int(answers[2]["Retry-After"]) <= 60
    assert App(make_user()).get("me/")
    forged = [App().send("get", "offers/", X_Forwarded_For=f"192.0.2.{each}").status_code for each in (1, 2)]
    assert forged == [200, 429]
    time_machine.shift(61)
    assert app.get("me/")


class TestCursors:
    def test_rows_added_meanwhile_neither_repeat_nor_hide_any(self):
        app = App(make_user())
        for coins in (10, 20, 20, 20, 30):
            make_reward(coins=coins)
        before = app.all("greeners/rewards/")

        first = app.get("greeners/rewards/?limit=2")
        make_reward(coins=5)

        assert first["results"] + app.all(first["next"]) == before
        assert len(before) == 5

    def test_a_cursor_from_elsewhere_is_refused(self):
        user = make_user()
        app, _tablet = App(user), App(user)
        query = app.get("me/devices/?limit=1")["next"].partition("?")[2]

        assert app.refusal("get", f"bills/?{query}") == app.refusal("get", "bills/?cursor=1") == ["cursor"]


class TestIdempotency:
    @pytest.fixture
    def member(self):
        return make_member(coins=250)

    @pytest.fixture
    def order(self):
        return {"reward_id": str(make_reward(coins=100).public_id), "coins": 100}

    def redeem(self, app, order, key="k-1"):
        return app.send("post", "greeners/redemptions/", order, Idempotency_Key=key)

    def test_the_same_request_gets_the_same_answer_and_is_done_once(self, member, order):
        first = self.redeem(App(member.user), order)
        again = self.redeem(App(member.user), dict(reversed(order.items())))

        assert (again.status_code, again.content, again["Idempotent-Replayed"]) == (
            201,
            first.content,
            "true",
        )
        assert balance_of(member) == 150

    def test_another_body_is_refused_but_another_user_or_key_is_not(self, member, order):
        app = App(member.user)
        self.redeem(app, order)

        assert (
            self.redeem(app, order | {"address": "Roma"}).json()["error"]["code"] == "idempotency_key_reused"
        )
        assert self.redeem(app, order, "not a key").status_code == 400
        self.redeem(app, order, "k-2")
        self.redeem(App(make_member(coins=100).user), order)
        assert Redemption.objects.count() == 3

    def test_a_refusal_is_not_kept(self, order):
        member = make_member()
        app = App(member.user)
        assert self.redeem(app, order).json()["error"]["code"] == "redemption_refused"

        give(member, 100)

        assert self.redeem(app, order).status_code == 201

    def test_a_key_is_kept_for_a_day(self, member, order, time_machine):
        self.redeem(App(member.user), order)

        for hours, kept in ((23, 1), (2, 0)):
            time_machine.shift(timedelta(hours=hours))
            sweep_api()
            assert IdempotentRequest.objects.count() == kept

    @pytest.mark.django_db(transaction=True)
    def test_several_at_once_do_the_work_once(self, member, order):
        app, barrier = App(member.user), Barrier(4)

        def send(_):
            connection.ensure_connection()
            barrier.wait()
            try:
                response = self.redeem(app, order)
            finally:
                connection.close()
            return response.status_code, response.content

        with ThreadPoolExecutor(4) as pool:
            ((status, _content),) = set(pool.map(send, range(4)))

        assert (status, Redemption.objects.count(), balance_of(member)) == (201, 1, 150)
