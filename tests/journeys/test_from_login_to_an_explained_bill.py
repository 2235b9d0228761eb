import time_machine
from playwright.sync_api import expect

from foundation.formatting import signed_euro
from tests.billing.runs import at
from tests.factories import PASSWORD
from tests.portal.household import TODAY, make_household


@time_machine.travel(at(TODAY))
def test_from_login_to_the_pdf_and_the_formula_with_no_javascript(open_page):
    light = make_household()
    july, august = light.bills.order_by("pk")
    phone = open_page(width=375, java_script_enabled=False)

    phone.goto("/")
    phone.get_by_role("main").get_by_role("link", name="Log in").click()
    phone.fill("[name=login]", light.customer.user.email)
    phone.fill("[name=password]", PASSWORD)
    phone.keyboard.press("Enter")
    phone.get_by_role("link", name="All bills").click()
    phone.get_by_label("Payment").select_option("settled")
    phone.get_by_role("button", name="Show").click()
    phone.get_by_role("link", name="July 2026").click()

    pdf = phone.request.get(phone.get_by_role("link", name="Download the PDF").get_attribute("href"))
    assert pdf.body().startswith(b"%PDF")
    assert july.number in pdf.headers["content-disposition"]

    losses = phone.locator("details", has_text="Network losses F1")
    expect(losses.get_by_text("PUN F1 × loss factor")).to_be_hidden()
    losses.locator("summary").press("Enter")
    expect(losses.get_by_text("PUN F1 × loss factor")).to_be_visible()
    expect(losses).to_contain_text("74 kWh × 0,01542 €/kWh")
    expect(losses).to_contain_text("Read by the distributor")

    phone.goto(f"/bills/{august.public_id}/")
    phone.get_by_role("link", name="Why did it change?").click()
    expect(phone.get_by_role("row", name="Difference")).to_contain_text(
        signed_euro(august.total - july.total)
    )


@time_machine.travel(at(TODAY))
def test_filters_update_the_list_in_place_until_the_login_expires(page, log_in):
    log_in(page, make_household().customer.user)
    page.goto("/bills/")
    rows = page.locator(".bill-row")
    expect(rows).to_have_count(3)

    page.get_by_label("Payment").focus()
    page.get_by_label("Payment").select_option("settled")
    expect(rows).to_have_count(1)
    expect(page.get_by_label("Payment")).to_be_focused()
    assert "settlement=settled" in page.url

    page.context.clear_cookies()
    page.get_by_label("Payment").select_option("open")
    page.wait_for_url("**/accounts/login/**")
