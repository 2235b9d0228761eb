from datetime import date

import pytest
from django.urls import reverse

from metering.record_readings import record_readings
from tests.factories import make_contract
from tests.metering.meter_data import months_of, reading

pytestmark = pytest.mark.django_db


@pytest.fixture
def contract():
    contract = make_contract(start_date=date(2025, 1, 1))
    record_readings(readings=[reading(contract, "2024-12-31", (100, 100, 100))])
    return contract


def typed(contract, day, f1, f2="110", f3="110"):
    return {"point": contract.point_id, "read_date": day, "kind": "actual", "f1": f1, "f2": f2, "f3": f3}


def test_adding_moving_and_deleting_a_reading_all_derive_the_months(admin_client, contract):
    admin_client.post(reverse("admin:metering_reading_add"), typed(contract, "2025-01-31", "110,5"))
    assert months_of(contract) == {"01": "30.5 actual 31"}

    row = contract.point.readings.latest("read_date")
    admin_client.post(
        reverse("admin:metering_reading_change", args=[row.pk]), typed(contract, "2025-01-20", "120")
    )
    assert months_of(contract) == {"01": "40 actual 20"}

    row = contract.point.readings.latest("read_date")
    admin_client.post(reverse("admin:metering_reading_delete", args=[row.pk]), {"post": "yes"})
    assert months_of(contract) == {}


@pytest.mark.parametrize("f1", ["50", "", "x"])
def test_a_reading_that_cannot_be_is_an_error_on_the_form(admin_client, contract, f1):
    page = admin_client.post(reverse("admin:metering_reading_add"), typed(contract, "2025-01-31", f1))

    assert page.context["adminform"].form.errors
    assert contract.point.readings.count() == 1


def test_peak_hours_are_entered_by_hand_and_last_while_the_total_does(admin_client, contract):
    record_readings(readings=[reading(contract, "2025-01-31", (200, 200, 200))])
    url = reverse("admin:metering_monthlyconsumption_change", args=[contract.consumption.get().pk])
    assert admin_client.post(url, {"peak": "301"}).status_code == 200

    admin_client.post(url, {"peak": "40"})
    record_readings(readings=[reading(contract, "2025-01-31", (210, 190, 200))])
    assert contract.consumption.get().peak == 40

    record_readings(readings=[reading(contract, "2025-01-31", (210, 200, 200))])
    assert contract.consumption.get().peak is None


@pytest.mark.parametrize("table", ["reading", "dailycurve", "statedconsumption", "monthlyconsumption"])
def test_lists_are_searched_by_point(admin_client, contract, table):
    page = admin_client.get(reverse(f"admin:metering_{table}_changelist"), {"q": contract.point.code.lower()})

    assert page.context["cl"].result_count == (table == "reading")
