from decimal import Decimal

import time_machine
from playwright.sync_api import expect

from loyalty.load_example_programme import load_example_programme
from tests.billing.runs import bill_month
from tests.factories import make_contract
from tests.subscriptions.stories import at, day

JULY = day("2026-07-01")


def test_a_customer_joins_completes_a_mission_and_finds_the_reward_on_the_bill(
    phone, log_in, assert_accessible, settings
):
    settings.BILL_DELIVERY = False
    load_example_programme(first_date=JULY)
    contract, twin = make_contract(start_date=JULY), make_contract(start_date=JULY)
    log_in(phone, contract.customer.user)
    balance = phone.locator(".grove .stat__value")

    with time_machine.travel(at("2026-07-10")):
        phone.goto("/greeners/")
        phone.get_by_label("I want to join Greeners").check()
        phone.get_by_role("button", name="Join Greeners").click()
        expect(balance).to_contain_text("250")  # the digital bill and the direct debit

        phone.get_by_role("link", name="Discover your footprint").click()
        for question in phone.get_by_role("group").all():
            question.get_by_role("radio").last.check()
        phone.get_by_role("button", name="Send my answers").click()
        phone.get_by_role("link", name="See your coins").click()
        expect(balance).to_contain_text("400")
        expect(phone.get_by_text("1 more mission to become Explorer")).to_be_visible()
        assert_accessible(phone)

        phone.get_by_role("link", name="5 € off your bill").click()
        phone.get_by_role("button", name="Redeem").click()
        expect(phone.get_by_text("Coming on your next bill")).to_be_visible()
        expect(balance).to_have_text("0 Green Coins")

        bill, plain = (bill_month(each, JULY, 74, 70, 81) for each in (contract, twin))
        assert plain.total - bill.total == Decimal("5.50")  # with VAT at 10%
        phone.reload()
        expect(phone.get_by_text(f"Credited on bill {bill.number}")).to_be_visible()
