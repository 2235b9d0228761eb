import re

from django.utils import timezone
from playwright.sync_api import expect

from portal.demo.editions import add_demo_editions
from subscriptions.models import Application
from tests.factories import PASSWORD
from tests.subscriptions.stories import IBAN


def test_a_visitor_signs_for_electricity_and_gas_on_a_phone(phone, assert_accessible, mailoutbox):
    add_demo_editions(now=timezone.now())

    def type_in(**answers):
        for name, value in answers.items():
            phone.fill(f"[name={name}]", value)

    def press(name, role="button"):
        with phone.expect_navigation():
            phone.get_by_role(role, name=name).first.click()

    phone.goto("/offers/")
    press("Next Energy Sunlight Luce", "link")
    press("Take this offer", "link")

    type_in(street="Via Roma 1", city="Milano", postcode="20121", province="mi")
    phone.get_by_label("Add Next Energy Sunlight Gas").check()
    press("Continue")

    type_in(code="it001e 1234 56789", yearly_consumption="2700")
    expect(phone.locator(".code-check")).to_have_text("IT001E12345678")
    assert_accessible(phone)
    press("Continue")

    phone.reload()
    phone.go_back()
    expect(phone.locator("[name=yearly_consumption]")).to_have_value("2700")
    press("Continue")
    type_in(code="0088 1234 5678 90", yearly_consumption="900")
    phone.select_option("[name=territory]", "Lombardia")
    press("Continue")

    type_in(first_name="Mario", last_name="Rossi", tax_code="RSSMRA70AO1H501G")
    expect(phone.locator(".code-check")).to_contain_text("is not a valid codice fiscale")
    type_in(tax_code="rssmra70a01h5l1d")
    expect(phone.locator(".code-check")).to_have_text("RSSMRA70A01H5L1D")
    press("Continue")

    type_in(iban=IBAN)
    phone.get_by_label("I authorise these direct debits.").check()
    press("Continue")

    press("Create my login", "link")
    type_in(email="mario@example.com", password1=PASSWORD)
    with phone.expect_navigation():
        phone.keyboard.press("Enter")
    phone.goto(re.search(r"http://\S+/confirm-email/\S+", mailoutbox[0].body)[0])
    press("Confirm")

    expect(phone.get_by_role("heading", level=1)).to_have_text("Check and sign")
    assert_accessible(phone)
    phone.get_by_label("I have read the terms above").check()
    press("Sign, with obligation to pay")

    press("Next Energy Sunlight Luce", "link")
    expect(phone.get_by_role("link", name="Withdraw from the contract here")).to_be_visible()
    assert_accessible(phone)
    assert sorted(Application.objects.values_list("code", flat=True)) == ["00881234567890", "IT001E12345678"]
    assert [mail.attachments[0].content[:4] for mail in mailoutbox[1:]] == [b"%PDF", b"%PDF"]
