import re

import pytest
from allauth.mfa.totp.internal import auth as totp
from django.utils import timezone

from accounts.create_login import create_verified_login
from accounts.models import User
from tests.factories import make_customer, make_user

pytestmark = pytest.mark.django_db
PASSWORD = "una lampada a olio"


def link_in(mail):
    return re.search(r"http://testserver(\S+)", mail.body)[1]


def log_in(client, email="ada@example.com", password=PASSWORD, next_page=""):
    return client.post(f"/accounts/login/?next={next_page}", {"login": email, "password": password})


def is_logged_in(client):
    return "_auth_user_id" in client.session


@pytest.fixture
def user():
    return create_verified_login(email="ada@example.com", password=PASSWORD)


def test_signing_up_needs_the_mailed_link_and_keeps_the_language(client, mailoutbox):
    client.post(
        "/accounts/signup/",
        {"email": "Ada@Example.com", "password1": PASSWORD},
        headers={"Accept-Language": "en"},
    )
    assert not is_logged_in(client)

    client.post(link_in(mailoutbox[0]))

    assert is_logged_in(client)
    assert list(User.objects.values_list("email", "language")) == [("ada@example.com", "en")]


def test_signing_up_does_not_tell_who_is_a_customer(client, user):
    known, new = (
        client.post("/accounts/signup/", {"email": email, "password1": PASSWORD})
        for email in (user.email, "new@example.com")
    )

    assert known.url == new.url == "/accounts/confirm-email/"


def test_a_forgotten_password_is_reset_by_mail(client, user, mailoutbox):
    client.post("/accounts/password/reset/", {"email": user.email})
    form_url = client.get(link_in(mailoutbox[0])).url
    client.post(form_url, {"password1": "un nuovo stoppino", "password2": "un nuovo stoppino"})

    assert log_in(client, "ADA@example.com", "un nuovo stoppino").url == "/"


def test_a_new_address_counts_only_once_confirmed(client, user, mailoutbox):
    same, own = make_customer(user=user), make_customer(user=user, email="office@example.com")
    log_in(client)
    asked = client.post("/accounts/email/", {"email": "new@example.com", "action_add": ""})
    client.post(asked.url, {"password": PASSWORD})
    assert "new@example.com" in client.get("/accounts/email/").text
    assert User.objects.get().email == "ada@example.com"

    client.post(link_in(mailoutbox[0]))

    assert User.objects.get().email == "new@example.com"
    assert dict(user.customers.values_list("pk", "email")) == {
        same.pk: "new@example.com",
        own.pk: "office@example.com",
    }


def test_guessing_locks_out_even_the_right_password(client, user):
    for _ in range(5):
        log_in(client, password="wrong")
    log_in(client)

    assert not is_logged_in(client)


def test_the_admin_asks_for_the_second_factor(client):
    staff = create_verified_login(email="ada@example.com", password=PASSWORD, is_staff=True)
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(staff, secret)

    refused = client.post("/admin/login/", {"username": staff.email, "password": PASSWORD})
    challenge = log_in(client, next_page="/admin/")
    assert refused.url.startswith("/accounts/login/")
    assert not is_logged_in(client)

    code = totp.format_hotp_value(totp.hotp_value(secret, int(timezone.now().timestamp()) // 30))
    assert client.post(challenge.url, {"code": code}).url == "/admin/"


def test_the_page_that_mails_a_code_is_in_italian(client):
    client.force_login(make_user())
    page = client.get("/accounts/reauthenticate/code/", headers={"Accept-Language": "it"})
    assert ("Invia il codice a" in page.text, "Recipient" in page.text) == (True, False)
