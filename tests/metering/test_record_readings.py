from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from metering.meter_data import Curve
from metering.models import DailyCurve, MonthlyConsumption, Reading
from metering.queries import hourly_curve
from metering.record_readings import UnableToRecordReadings, record_readings
from metering.signals import consumption_changed
from pricing.periods import Period, month_of
from subscriptions.models import Contract
from subscriptions.signals import contract_ended
from tests.factories import make_contract, make_point
from tests.metering.meter_data import months_of, reading

pytestmark = pytest.mark.django_db


@pytest.fixture
def contract():
    return make_contract(start_date=date(2026, 1, 1))


@pytest.fixture
def announced():
    heard = []

    def listen(first_months, **_):
        heard.append(first_months)

    consumption_changed.connect(listen)
    yield heard
    consumption_changed.disconnect(listen)


def record(contract, *rows, **options):
    return record_readings(
        readings=[reading(contract, *row[:2], **dict(*row[2:])) for row in rows], **options
    )


def flat_curve(contract, day, watt_hours=100, quarters=96, **fields):
    return Curve(contract.point_id, day, [watt_hours] * quarters, **fields)


def test_an_interval_is_split_by_day_and_adds_up_exactly(contract):
    record(contract, ("2025-12-31", 1000), ("2026-03-31", 1100))

    assert months_of(contract) == {
        "01": "34.444 actual 31",
        "02": "31.112 actual 28",
        "03": "34.444 actual 31",
    }


def test_bands_and_the_readings_to_print(contract):
    record(
        contract, ("2025-12-31", (10, 20, 30)), ("2026-01-15", (15, 25, 35)), ("2026-01-31", (41, 82, 123))
    )

    month = MonthlyConsumption.objects.get()
    assert (month.f1, month.f2, month.f3, month.total) == (31, 62, 93, 186)
    assert month.readings == [
        {"date": "2025-12-31", "kind": "actual", "total": "60.000", "bands": ["10.000", "20.000", "30.000"]},
        {
            "date": "2026-01-31",
            "kind": "actual",
            "total": "246.000",
            "bands": ["41.000", "82.000", "123.000"],
        },
    ]


def test_a_first_reading_dated_on_the_first_day_of_supply_opens_it(contract):
    record(contract, ("2026-01-01", 0), ("2026-01-31", 310))

    assert months_of(contract) == {"01": "310 actual 31"}


def test_an_actual_reading_replaces_the_estimates_before_it(contract, announced):
    record(contract, ("2025-12-31", 0), ("2026-01-31", 900, {"kind": "estimated"}))
    assert months_of(contract) == {"01": "900 estimated 31"}

    record(contract, ("2026-02-28", 590))

    assert months_of(contract) == {"01": "310 actual 31", "02": "280 actual 28"}
    assert announced[-1] == {contract.pk: date(2026, 1, 1)}


@pytest.mark.parametrize(
    ("self_read", "expected"),
    [
        (100, {"01": "100 self 31", "02": "490 actual 28"}),
        (700, {"01": "310 actual 31", "02": "280 actual 28"}),
    ],
)
def test_a_self_reading_counts_unless_an_actual_one_contradicts_it(contract, self_read, expected):
    record(
        contract,
        ("2025-12-31", 0),
        ("2026-01-31", self_read, {"kind": "self"}),
        ("2026-01-31", 50, {"kind": "estimated"}),
        ("2026-02-28", 590),
    )

    assert months_of(contract) == expected


def test_each_contract_of_a_point_gets_its_own_days():
    leaving = make_contract(start_date=date(2026, 1, 1), end_date=date(2026, 1, 11), status="ended")
    arriving = make_contract(start_date=date(2026, 1, 11), point=leaving.point)

    record(leaving, ("2025-11-30", 0), ("2026-01-31", 620))

    assert months_of(leaving) == {"01": "100 actual 10"}
    assert months_of(arriving) == {"01": "210 actual 21"}


def test_no_holder_is_shown_the_readings_of_another():
    leaving = make_contract(start_date=date(2026, 1, 1), end_date=date(2026, 1, 11), status="ended")
    arriving = make_contract(start_date=date(2026, 1, 11), point=leaving.point)

    record(leaving, ("2025-12-31", 0), ("2026-01-31", 310))

    shown = [[each["date"] for each in holder.consumption.get().readings] for holder in (leaving, arriving)]
    assert shown == [["2025-12-31"], ["2026-01-31"]]


@pytest.mark.parametrize(
    ("rows", "used"),
    [
        ([("2026-01-11", 1000)], ("1000", "21")),
        ([("2026-01-10", 990), ("2026-01-11", 1000)], ("990", "31")),
        ([("2026-01-11", 1000), ("2026-01-11", 1000, {"new_meter": True})], ("1000", "21")),
    ],
)
def test_a_reading_on_the_day_that_a_point_changes_hands_divides_its_holders(rows, used):
    leaving = make_contract(start_date=date(2026, 1, 1), end_date=date(2026, 1, 11), status="ended")
    arriving = make_contract(start_date=date(2026, 1, 11), point=leaving.point)

    record(leaving, ("2025-12-31", 0), *rows, ("2026-01-31", 1021))

    assert months_of(leaving) == {"01": f"{used[0]} actual 10"}
    assert months_of(arriving) == {"01": f"{used[1]} actual 21"}


def test_ending_a_contract_gives_up_the_later_days(contract):
    record(contract, ("2025-12-31", 0), ("2026-02-28", 590))
    contract.end_date = date(2026, 1, 21)
    contract.save()

    contract_ended.send(Contract, contract=contract, today=date(2026, 3, 1))

    assert months_of(contract) == {"01": "200 actual 20"}


@pytest.mark.parametrize(
    ("opening", "closing", "smc"),
    [
        ({}, {}, "102"),
        ({}, {"factor": Decimal("1.05")}, "105"),
        ({"converted": 7}, {"converted": 118}, "111"),
    ],
)
def test_gas_is_converted_to_standard_cubic_metres(opening, closing, smc):
    gas = make_contract("sunlight-gas", date(2026, 1, 1), point=make_point("gas", c=Decimal("1.02")))

    record(gas, ("2025-12-31", 500, opening), ("2026-01-31", 600, closing))

    assert months_of(gas) == {"01": f"{smc} actual 31"}


@pytest.mark.parametrize("installed", ["2026-01-10", "2026-01-11"])
def test_a_meter_change(contract, installed):
    record(
        contract,
        ("2025-12-31", 5000),
        ("2026-01-10", 5080),
        (installed, 3, {"new_meter": True}),
        ("2026-01-31", 153),
    )

    assert months_of(contract) == {"01": "230 actual 31"}
    assert len(MonthlyConsumption.objects.get().readings) == 4


def test_readings_of_two_meters_are_never_subtracted(contract):
    record(
        contract,
        ("2025-12-31", 5, {"serial": "A"}),
        ("2026-01-21", 900, {"serial": "B"}),
        ("2026-01-31", 950),
    )

    assert months_of(contract) == {"01": "50 actual 10"}


@pytest.mark.parametrize(
    ("before", "after", "digits", "used"), [(99950, 120, None, 170), (9000, 700, 4, 1700)]
)
def test_roll_over(contract, before, after, digits, used):
    record(contract, ("2025-12-31", before), ("2026-01-31", after, {"digits": digits}))

    assert months_of(contract) == {"01": f"{used} actual 31"}


def test_a_reading_that_goes_backwards_refuses_the_whole_batch(contract):
    with pytest.raises(UnableToRecordReadings, match="28/02/2026"):
        record(contract, ("2025-12-31", 4000), ("2026-01-31", 4200), ("2026-02-28", 4100))

    assert not Reading.objects.exists()


def test_the_same_data_again_writes_and_announces_nothing(contract, announced):
    rows = ("2025-12-31", 0), ("2026-01-31", 100)
    record(contract, *rows)

    again = record(contract, *rows)

    assert (again.changes, again.unchanged, len(announced)) == ([], 2, 1)


def test_a_new_month_leaves_the_earlier_ones_alone(contract, announced):
    record(contract, ("2025-12-31", 0), ("2026-01-31", 100))
    record(contract, ("2026-02-28", 150))

    assert announced[-1] == {contract.pk: date(2026, 2, 1)}


def test_a_correction_survives_the_original_file(contract):
    record(contract, ("2025-12-31", 0), ("2026-01-31", 100))
    record(contract, ("2026-01-31", 80, {"is_correction": True}))

    late = record(contract, ("2026-01-31", 100))

    assert len(late.outranked) == 1
    assert months_of(contract) == {"01": "80 actual 31"}


def test_a_correction_received_on_the_same_day_survives_too(contract):
    received = {"sent_at": datetime(2026, 2, 3, tzinfo=UTC)}
    record(contract, ("2025-12-31", 0), ("2026-01-31", 90, received | {"is_correction": True}))

    record(contract, ("2026-01-31", 100, received))

    assert months_of(contract) == {"01": "90 actual 31"}


def test_a_cancellation_removes_what_rested_on_the_reading(contract, announced):
    record(contract, ("2025-12-31", 0), ("2026-01-31", 100), ("2026-02-28", 150))

    record_readings(cancelled=[reading(contract, "2026-02-28", 0).key])

    assert months_of(contract) == {"01": "100 actual 31"}
    assert announced[-1] == {contract.pk: date(2026, 2, 1)}


def test_days_without_a_curve_share_what_the_registers_add(contract):
    curves = [flat_curve(contract, day) for day in month_of(date(2026, 1, 1)).each_day()]

    record(contract, ("2025-12-31", 0), ("2026-02-28", 400), curves=curves)

    assert months_of(contract) == {"01": "297.6 actual 31", "02": "102.4 actual 28"}
    assert DailyCurve.objects.count() == 31


def test_an_estimated_curve_never_replaces_an_actual_one(contract):
    record_readings(curves=[flat_curve(contract, date(2026, 1, 5))])
    record_readings(curves=[flat_curve(contract, date(2026, 1, 5), 900, kind="estimated")])

    month = MonthlyConsumption.objects.get()
    assert (month.f1, month.f2, month.f3) == (Decimal("4.4"), 2, Decimal("3.2"))  # 11, 5 and 8 hours


def test_the_autumn_day_has_25_hours(contract):
    day = date(2026, 10, 25)
    with pytest.raises(UnableToRecordReadings):
        record_readings(curves=[flat_curve(contract, day)])
    record_readings(curves=[flat_curve(contract, day, quarters=100)])

    hours = hourly_curve(contract, Period.through(day, day))

    assert [each.start_at.hour for each in hours[:5]] == [0, 1, 2, 2, 3]
    assert [each.kwh for each in hours] == [Decimal("0.4")] * 25


def test_a_customer_sees_no_curve_from_before_their_contract(contract):
    record_readings(curves=[flat_curve(contract, date(2025, 12, 31))])

    assert hourly_curve(contract, month_of(date(2025, 12, 1))) == []


def test_the_queries_do_not_grow_with_the_points():
    def queries(count):
        contracts = [make_contract(start_date=date(2026, 1, 1)) for _ in range(count)]
        rows = [reading(each, *row) for each in contracts for row in (("2025-12-31", 0), ("2026-01-31", 9))]
        with CaptureQueriesContext(connection) as captured:
            record_readings(readings=rows)
        return len(captured)

    assert queries(1) == queries(4)
