import re

from django.utils import timezone
from playwright.sync_api import expect

from offers.models import Quote
from portal.demo.editions import add_demo_editions


def test_comparing_offers(phone, open_page, assert_accessible):
    add_demo_editions(now=timezone.now())

    phone.goto("/offers/")
    assert_accessible(phone)
    phone.get_by_role("link", name="Compare on your consumption").click()
    ranked = phone.locator("#results article h2")
    expect(ranked).to_have_count(3)

    phone.get_by_label("What is the supply for?").select_option("business")
    expect(ranked).to_have_count(2)
    phone.get_by_label("Consumption (kWh a year)").fill("8.000")
    with phone.expect_response(re.compile(r"8\.000")):
        phone.get_by_role("button", name="Compare", exact=True).click()
    expect(phone).to_have_url(re.compile(r"use=business&yearly_consumption=8\.000"))
    assert_accessible(phone)

    phone.locator("article", has_text="NeN Luce").get_by_role("button", name="Get a quote").click()
    expect(phone.get_by_text("Your quote holds these terms")).to_be_visible()
    assert Quote.objects.get().yearly_consumption == 8000
    assert_accessible(phone)

    phone.goto("/offers/piu-solidale-luce/comparison/")
    assert_accessible(phone)

    plain = open_page(java_script_enabled=False)
    plain.goto("/simulator/?commodity=gas")
    plain.get_by_text("Compare with your present offer").click()
    plain.get_by_label("Fixed fee").fill("200")
    plain.get_by_label("Price (€/Smc)").fill("2,5")
    plain.get_by_role("button", name="Compare", exact=True).click()
    expect(plain.locator("#results article")).to_contain_text("less than your present offer")
