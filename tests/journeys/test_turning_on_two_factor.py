from allauth.mfa.totp.internal import auth as totp
from django.utils import timezone
from playwright.sync_api import expect

from tests.factories import PASSWORD, make_user


def test_a_customer_adds_an_authenticator_and_logs_in_with_a_recovery_code(phone, log_in, assert_accessible):
    user = make_user()
    log_in(phone, user)

    def submit(**fields):
        for name, value in fields.items():
            phone.fill(f"[name={name}]", value)
        with phone.expect_navigation():
            phone.keyboard.press("Enter")

    phone.goto("/accounts/2fa/totp/activate/")
    submit(password=PASSWORD)
    assert_accessible(phone)
    secret = phone.input_value("#authenticator_secret")
    submit(code=totp.format_hotp_value(totp.hotp_value(secret, int(timezone.now().timestamp()) // 30)))
    recovery_codes = phone.input_value("#recovery_codes").split()
    assert_accessible(phone)

    phone.context.clear_cookies()
    phone.goto("/accounts/email/")
    submit(login=user.email, password=PASSWORD)
    submit(code=recovery_codes[0])

    expect(phone.get_by_text(f"You log in as {user.email}")).to_be_visible()
