"""Staff build an offer with the admin's forms alone, and its first customer is billed on it."""

from datetime import date, datetime
from decimal import Decimal

import time_machine

from billing.models import Bill
from billing.run_bills import run_bills
from offers.models import Offer, Supplier
from pricing.bands import ROME
from tests.factories import make_contract, offer_version, set_consumption
from tests.offers.staff import VERSIONS, errors, log_in_staff, submit

OCTOBER = date(2026, 10, 1)
RULES = {
    "fixed_price": {"price": "0.15"},
    "yearly_fee": {"amount": "120"},
    "percent_discount": {
        "label": "Sconto Aurora",
        "of": "commercial_service",
        "percent": "10",
        "last_month": "12",
    },
    "pass_through": {"component": "CDISPD"},
    "one_off_fee": {"event": "subentro", "amount": "30"},
}


def create_draft(staff):
    supplier = Supplier.objects.get(slug="sinergas")
    offer = {"name": "Aurora Luce", "slug": "aurora", "supplier": supplier.pk, "commodity": "electricity"}
    next_page = submit(staff, "/admin/offers/offer/add/", **offer).redirect_chain[-1][0]
    assert next_page == f"{VERSIONS}/add/?offer={Offer.objects.get(slug='aurora').pk}"
    terms = {
        "first_sign_up_date": "2026-08-01",
        "last_sign_up_date": "2026-08-31",
        "start_dates_0": "2026-08-31",
        "start_dates_1": "2026-10-01",
        "declarations": "Sono titolare del punto.\r\n\r\nNon ho un impianto, né una batteria.",
        "payment_methods": ["sdd"],
        "fuel_mix_year": "2025",
        "fuel_mix_0": "100",
    }
    assert errors(submit(staff, next_page, **terms)) == ""
    url = f"{VERSIONS}/{offer_version('aurora').pk}"
    for kind, values in RULES.items():
        assert "The rule was saved." in submit(staff, f"{url}/rules/add/{kind}/", **values).text
    return url


@time_machine.travel(datetime(2026, 8, 20, 9, tzinfo=ROME))
def test_launching_a_sixth_offer(client, db, settings):
    settings.LANGUAGE_CODE = "en"
    staff = log_in_staff(client)
    url = create_draft(staff)

    assert "This is a draft" in staff.get(f"{url}/comparison/").text
    assert "Sconto Aurora" in staff.get(f"{url}/sample-bill/").text
    assert "Sconto Aurora" not in staff.get(f"{url}/sample-bill/?supply_month=13").text
    assert client.get("/offers/aurora/").status_code == 404

    assert "The version is published." in submit(staff, f"{url}/publish/").text
    page = client.get("/offers/aurora/").text
    for shown in ("Non ho un impianto, né una batteria.", "Fuel mix in 2025", "If signed by 31/08/2026"):
        assert shown in page

    set_consumption(make_contract("aurora", OCTOBER), OCTOBER, 60, 60, 80)
    run_bills(month=OCTOBER, now=datetime(2026, 11, 10, tzinfo=ROME))

    bill = Bill.objects.get()
    assert {line.code: str(line.amount) for line in bill.lines.filter(group="sale")} == {
        "energy": "30.00",
        "commercial_service": "10.00",
        "sconto_aurora": "-1.00",
        "CDISPD": "2.93",
    }
    # With 10.79 of network, 6.63 of system charges and 1.14 of excise: 60.49, and 10% VAT.
    assert bill.total == Decimal("66.54")
