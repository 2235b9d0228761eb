from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import translation

from metering.record_readings import record_readings
from metering.send_self_reading import UnableToAcceptSelfReading, send_self_reading
from metering.signals import self_reading_accepted
from tests.factories import make_contract, make_user
from tests.metering.meter_data import months_of, reading

pytestmark = pytest.mark.django_db

TODAY = date(2026, 1, 31)


def gas_contract(opening=5230, **fields):
    contract = make_contract("sunlight-gas", date(2026, 1, 1), **fields)
    record_readings(readings=[reading(contract, "2025-12-31", opening)])
    return contract


def send(contract, *values, read_date=TODAY):
    with translation.override("en"):
        return send_self_reading(
            contract=contract, values=list(map(Decimal, values)), read_date=read_date, today=TODAY
        )


def test_a_reading_counts_at_once_and_a_second_one_corrects_it():
    contract, heard = gas_contract(), []

    def listen(reading, **_):
        heard.append(reading.total)

    self_reading_accepted.connect(listen)
    send(contract, 5930)
    send(contract, 5430)
    accepted = send(contract, 5430)
    self_reading_accepted.disconnect(listen)

    assert (accepted.used, heard) == (200, [5930, 5430])
    assert months_of(contract) == {"01": "200 self 31"}


def test_a_reading_below_the_distributors_estimate_is_taken():
    contract = gas_contract()
    record_readings(readings=[reading(contract, "2026-01-20", 5900, kind="estimated")])

    send(contract, 5430)

    assert months_of(contract) == {"01": "200 self 31"}


@pytest.mark.parametrize(
    ("opening", "value", "declared"), [(5230, 6700, 1400), (3, 400, None), (99950, 120, 1400)]
)
def test_a_cold_month_a_new_meter_and_a_roll_over_are_plausible(opening, value, declared):
    assert send(gas_contract(opening, yearly_consumption=declared), value).reading.total == value


@pytest.mark.parametrize("declared", [1400, None])
@pytest.mark.parametrize(
    ("value", "answer"), [(54300, "far more than usual"), (543, "lower than the reading of 31/12/2025")]
)
def test_a_digit_too_many_or_too_few_is_refused(declared, value, answer):
    contract = gas_contract(yearly_consumption=declared)

    with pytest.raises(UnableToAcceptSelfReading, match=answer):
        send(contract, value)

    assert contract.point.readings.count() == 1


@pytest.mark.parametrize("value", [543, 543000])
def test_a_refusal_does_not_quote_the_previous_holders_reading(value):
    contract = make_contract("sunlight-gas", date(2026, 1, 1), yearly_consumption=1400)
    record_readings(readings=[reading(contract, "2025-10-31", 4777)])

    with pytest.raises(UnableToAcceptSelfReading, match=r"^This does not fit\D*$"):
        send(contract, value)


@pytest.mark.parametrize(
    ("values", "read_date", "answer"),
    [
        ([5400], date(2026, 2, 1), "in the future"),
        ([5400], date(2026, 1, 5), "within 10 days"),
        ([5400], date(2026, 1, 24), "not needed"),
        ([5400], date(2026, 1, 30), "did not supply"),
        ([1, 2, 3], date(2026, 1, 27), "one reading"),
        (["NaN"], date(2026, 1, 27), "nine digits"),
    ],
)
def test_other_refusals(values, read_date, answer):
    contract = gas_contract(end_date=date(2026, 1, 29), status="ended")
    record_readings(readings=[reading(contract, "2026-01-25", 5390)])

    with pytest.raises(UnableToAcceptSelfReading, match=answer):
        send(contract, *values, read_date=read_date)


def test_the_page_is_its_owners_and_hides_the_previous_tenants_readings(client):
    contract = gas_contract()
    record_readings(readings=[reading(contract, "2025-10-31", 4777)])
    url = reverse("metering:self_reading", args=[contract.public_id])
    assert client.get(url).status_code == 302
    client.force_login(make_user())
    assert client.post(url, {"total": "5400", "read_date": "2026-01-31"}).status_code == 404

    client.force_login(contract.customer.user)
    page = client.get(url).text

    assert "5.230" in page
    assert "4.777" not in page
