import re
import time
from datetime import timedelta

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.urls import reverse

from accounts.models import Device, User
from accounts.tasks import sweep_api
from tests.api.app import App
from tests.factories import PASSWORD, make_user

pytestmark = pytest.mark.django_db

NEW_PASSWORD = "una-lanterna-nuova-7"


def mailed_key(mail):
    return re.search(r"/accounts/(?:confirm-email|password/reset/key)/([^/\s]+)/", mail.body)[1]


def credentials(user, **fields):
    return {"email": user.email, "password": PASSWORD} | fields


def log_in(body):
    return App(token=App().post("auth/login/", body)["token"])


def is_logged_in(app):
    return app.send("get", "me/").status_code == 200


def test_registering_confirming_and_logging_in(mailoutbox):
    body = {"email": "Anna@example.com", "password": PASSWORD}
    response = App().send("post", "auth/register/", body)
    assert (response.status_code, dict(response.cookies)) == (202, {})
    assert App().refusal("post", "auth/login/", body) == "email_not_verified"

    App().post("auth/verify-email/", {"key": mailed_key(mailoutbox[0])})

    me = {"email": "anna@example.com", "pending_email": None, "language": "en", "has_two_factor": False}
    assert log_in(body).get("me/") == me
    assert App().refusal("post", "auth/verify-email/", {"key": mailed_key(mailoutbox[0])}) == ["key"]


def test_no_answer_tells_whether_an_address_has_a_login():
    user = make_user()

    for email in (user.email, "nobody@example.com"):
        assert (
            App().refusal("post", "auth/login/", {"email": email, "password": "x"}) == "invalid_credentials"
        )
        assert App().send("post", "auth/password-reset/", {"email": email}).status_code == 202
        assert (
            App().send("post", "auth/register/", {"email": email, "password": NEW_PASSWORD}).status_code
            == 202
        )

    assert User.objects.get(pk=user.pk).check_password(PASSWORD)


def test_a_weak_password_is_refused():
    assert App().refusal("post", "auth/register/", {"email": "a@example.com", "password": "x-9"}) == [
        "password"
    ]


def test_wrong_passwords_in_the_browser_and_the_app_share_one_limit(client):
    user = make_user()
    for _ in range(3):
        client.post(reverse("account_login"), {"login": user.email, "password": "wrong"})
    for _ in range(2):
        assert (
            App().refusal("post", "auth/login/", credentials(user, password="wrong")) == "invalid_credentials"
        )

    assert App().refusal("post", "auth/login/", credentials(user)) == "throttled"


def test_each_device_is_listed_and_logged_out_by_itself():
    user = make_user()
    phone, tablet, watch = (
        log_in(credentials(user, device_name=name)) for name in ("Phone", "Tablet", "Watch")
    )
    devices = phone.all("me/devices/")
    assert [(each["name"], each["is_current"]) for each in devices] == [
        ("Watch", False),
        ("Tablet", False),
        ("Phone", True),
    ]
    assert phone.token not in str(list(Device.objects.values()))
    assert App(make_user()).refusal("delete", f"me/devices/{devices[1]['id']}/") == "not_found"

    phone.do("delete", f"me/devices/{devices[1]['id']}/")
    watch.post("auth/logout/")

    assert [is_logged_in(each) for each in (phone, tablet, watch)] == [True, False, False]


def test_a_new_password_logs_out_the_other_devices():
    user = make_user()
    phone, tablet = App(user), App(user)
    change = {"password": PASSWORD, "new_password": NEW_PASSWORD}
    assert phone.refusal("post", "me/password/", change | {"password": "wrong"}) == ["password"]

    phone.post("me/password/", change)

    assert (is_logged_in(phone), is_logged_in(tablet), len(phone.all("me/devices/"))) == (True, False, 1)


def test_a_password_changed_in_the_browser_logs_out_every_device(client):
    user = make_user()
    phone = App(user)
    client.force_login(user)

    typed = {"oldpassword": PASSWORD, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    client.post(reverse("account_change_password"), typed)

    assert not is_logged_in(phone)


def test_a_reset_works_once_and_logs_out_every_device(mailoutbox):
    user = make_user()
    phone = App(user)
    App().post("auth/password-reset/", {"email": user.email})
    reset = {"key": mailed_key(mailoutbox[0]), "new_password": NEW_PASSWORD}

    App().post("auth/password-reset/confirm/", reset)

    assert not is_logged_in(phone)
    assert is_logged_in(log_in(credentials(user, password=NEW_PASSWORD)))
    assert App().refusal("post", "auth/password-reset/confirm/", reset) == ["key"]


def test_two_factor_login_from_setup_to_turning_it_off():
    user, confirmed = make_user(), {"password": PASSWORD}
    phone = App(user)
    assert phone.refusal("post", "me/two-factor/activate/", {"code": "1"}) == "two_factor_not_set_up"
    secret = phone.post("me/two-factor/setup/", confirmed)["secret"]
    code = format_hotp_value(hotp_value(secret, int(time.time()) // 30))
    assert phone.refusal("post", "me/two-factor/activate/", {"code": "1"}) == ["code"]
    spare, *unused = phone.post("me/two-factor/activate/", {"code": code})["recovery_codes"]

    assert App().refusal("post", "auth/login/", credentials(user)) == "two_factor_required"
    for once in (code, spare):
        assert log_in(credentials(user, code=once)).get("me/")["has_two_factor"]
        assert App().refusal("post", "auth/login/", credentials(user, code=once)) == ["code"]
    assert phone.post("me/two-factor/recovery-codes/", confirmed)["recovery_codes"] == unused
    renewed = phone.post("me/two-factor/recovery-codes/", confirmed | {"renew": True})["recovery_codes"]
    assert set(renewed).isdisjoint(unused)

    assert phone.refusal("post", "me/two-factor/deactivate/", {"password": "wrong"}) == ["password"]
    phone.post("me/two-factor/deactivate/", confirmed)
    assert is_logged_in(log_in(credentials(user)))


def test_a_new_address_holds_once_it_is_confirmed(mailoutbox):
    app = App(make_user())
    app.post("me/email-change/", {"email": "slip@example.com", "password": PASSWORD})
    app.do("delete", "me/email-change/")
    assert app.get("me/")["pending_email"] is None
    app.post("me/email-change/", {"email": "new@example.com", "password": PASSWORD})
    assert app.get("me/")["pending_email"] == "new@example.com"

    App().post("auth/verify-email/", {"key": mailed_key(mailoutbox[-1])})

    assert app.do("patch", "me/", {"language": "en"})["email"] == "new@example.com"


def test_a_token_ends_when_idle_or_when_the_login_is_switched_off(time_machine):
    user, banned = make_user(), make_user()
    busy, idle, off = App(user), App(user), App(banned)
    User.objects.filter(pk=banned.pk).update(is_active=False)
    assert not is_logged_in(off)
    assert App().refusal("post", "auth/login/", credentials(banned)) == "invalid_credentials"

    for _ in range(2):
        time_machine.shift(timedelta(days=60))
        assert is_logged_in(busy)

    assert not is_logged_in(idle)
    sweep_api()
    assert Device.objects.count() == 1


def test_a_token_does_not_open_the_admin_nor_a_cookie_the_api(client):
    boss = make_user(is_staff=True, is_superuser=True)
    token = client.post("/api/v1/auth/login/", credentials(boss), "application/json").json()["token"]

    assert client.get("/admin/", headers={"Authorization": f"Bearer {token}"}).status_code == 302
    client.force_login(boss)
    assert client.get("/api/v1/me/").status_code == 401
