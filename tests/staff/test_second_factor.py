import time

import pytest
from allauth.mfa.totp.internal.auth import SECRET_SESSION_KEY, TOTP, format_hotp_value, hotp_value
from django.test import Client

from portal.staff.roles import Role
from tests.billing.runs import make_bill
from tests.factories import PASSWORD, make_user
from tests.staff.logins import client_of, make_staff

SET_UP = "/accounts/2fa/totp/activate/"
SECRET = "JBSWY3DPEHPK3PXP"


@pytest.fixture(autouse=True)
def _required(db, settings):
    settings.STAFF_TOTP_REQUIRED = True


def code_for(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def log_in(user):
    client = Client()
    client.post("/accounts/login/", {"login": user.email, "password": PASSWORD})
    return client


def test_staff_reach_nothing_until_the_app_is_set_up(transactional_db):
    bill, client = make_bill(), log_in(make_staff(Role.BILLING))
    pages = ["/admin/", "/admin/billing/bill/", f"/bills/{bill.public_id}/pdf/"]
    assert [client.get(page).get("Location") for page in pages] == [SET_UP] * 3
    assert client.post(f"/admin/billing/bill/{bill.pk}/cancel/", {"reason": "x"}).url == SET_UP

    client.post(client.get(SET_UP).url, {"password": PASSWORD})
    client.get(SET_UP)
    client.post(SET_UP, {"code": code_for(client.session[SECRET_SESSION_KEY])})

    assert [client.get(page).status_code for page in pages] == [200] * 3


def test_a_login_with_its_code_goes_straight_in_and_out_again_without_the_app():
    clerk = make_staff(Role.CARE)
    device = TOTP.activate(clerk, SECRET).instance
    client = log_in(clerk)
    client.post("/accounts/2fa/authenticate/", {"code": code_for(SECRET)})
    assert client.get("/admin/").status_code == 200

    device.delete()
    assert client.get("/admin/").url == SET_UP


def test_a_session_from_before_the_app_must_give_a_code():
    clerk = make_staff(Role.CARE)
    earlier = log_in(clerk)
    TOTP.activate(clerk, SECRET)

    challenge = earlier.get("/admin/").url
    assert challenge == "/accounts/2fa/reauthenticate/?next=/admin/"
    earlier.post(challenge, {"code": code_for(SECRET)})
    assert earlier.get("/admin/").status_code == 200


def test_a_superuser_is_no_exception():
    assert client_of(make_staff(is_superuser=True)).get("/admin/").url == SET_UP


def test_customers_are_not_asked():
    assert client_of(make_user()).get("/profile/").status_code == 200


def test_staff_may_still_choose_their_language():
    assert (
        client_of(make_staff()).post("/language/", {"language": "it", "next": "/offers/"}).url == "/offers/"
    )
