"""A month at the desk: an index file goes in, a quarter is started, and a customer sends a reading."""

from datetime import date, timedelta

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from metering.record_readings import record_readings
from tariffs.models import Component, IndexValue
from tests.factories import make_contract
from tests.imports.running import saved, staff
from tests.metering.meter_data import reading


def test_staff_import_an_index_and_start_a_quarter(page, log_in, tmp_path):
    log_in(page, staff())
    page.goto(reverse("admin:tariffs_indexvalue_changelist"))
    page.get_by_role("link", name="Import a file").click()
    page.locator("input[type=file]").set_input_files(
        saved(tmp_path, "Indice;Mese;Valore (€/MWh)\nPSV;ago-26;50\n")
    )
    page.get_by_role("button", name="Check the file").click()
    expect(page.get_by_role("cell", name="0,535 €/Smc")).to_be_visible()
    page.get_by_role("button", name="Confirm the import").click()
    expect(page.get_by_text("Imported", exact=True)).to_be_visible()
    assert IndexValue.objects.filter(index="PSV", month=date(2026, 8, 1)).exists()

    page.goto(f"{reverse('admin:tariffs_component_sheet')}?month=2027-01")
    page.get_by_role("link", name="Start from the previous quarter").click()
    asos = page.get_by_role("textbox", name="ASOS Resident homes")
    asos.fill("31,5")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("far from the usual")
    asos.fill("0,0315")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("values saved")).to_be_visible()
    stored = Component.objects.get(
        name="ASOS", customer_class="domestic_resident", first_date=date(2027, 1, 1)
    )
    assert str(stored.as_rate().value) == "0.0315"


def test_a_customer_corrects_a_slip_and_sends_a_reading(phone, log_in, assert_accessible):
    contract = make_contract(yearly_consumption=2700)
    last_month = timezone.localdate() - timedelta(days=30)
    record_readings(readings=[reading(contract, last_month.isoformat(), (1200, 1100, 1300))])
    log_in(phone, contract.customer.user)
    phone.goto(reverse("metering:self_reading", args=[contract.public_id]))

    for band, value in {"F1": "12700", "F2": "1160", "F3": "1380"}.items():
        phone.get_by_label(band).fill(value)
    phone.get_by_role("button", name="Send the reading").click()
    expect(phone.get_by_text("far more than usual")).to_be_visible()
    assert_accessible(phone)
    phone.get_by_label("F1").fill("1270")
    phone.get_by_role("button", name="Send the reading").click()

    expect(phone.get_by_text("You have used 210 kWh")).to_be_visible()
