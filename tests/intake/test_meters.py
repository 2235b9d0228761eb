import csv
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from intake.meters import read_meter_data
from pricing.bands import band_at
from tests.intake.files import csv_of, refusal_of, sample, workbook_of
from tests.outside import shared

POD = "IT001E00000001"
PDR = "00881234567890"
TIMES = [f"{hour % 24:02}:{minute:02}" for hour in range(25) for minute in (0, 15, 30, 45)]
CURVE_HEADER = ";".join(["Giorno", *(f"{TIMES[n]}-{TIMES[n + 1]}" for n in range(96))])
SUMMER, WINTER = [1] * 12 + [0] * 84, [0] * 8 + [2] * 88


def curves(*days):
    return csv_of(CURVE_HEADER, *(";".join(map(str, [day, *values, ""])) for day, values in days))


def test_real_curves_add_up_to_the_worked_totals():
    with shared("cases/load_curve_bands.csv").open() as file:
        cases = list(csv.DictReader(file))
    assert len(cases) == 12
    for case in cases:
        days = read_meter_data(*sample(f"samples/meter/{case['file']}")).curves
        slots = [(band_at(start_at), kwh) for day in days for start_at, kwh in day.slots()]
        for band in ("F1", "F2", "F3"):
            assert sum(kwh for its_band, kwh in slots if its_band == band) == Decimal(case[band])


def test_the_spring_day_skips_an_hour():
    [day] = read_meter_data(curves(("31/03/2024", [1] * 8 + [0] * 4 + [2] * 84)), "a.csv").curves
    assert day.kwh == (1,) * 8 + (2,) * 84
    assert list(day.slots())[8] == (datetime(2024, 3, 31, 1, tzinfo=UTC), 2)


@pytest.mark.parametrize("rows", [(SUMMER, WINTER), (WINTER, SUMMER)])
def test_the_autumn_day_joins_its_two_rows(rows):
    [day] = read_meter_data(curves(*(("27/10/2024", row) for row in rows)), "a.csv").curves
    assert day.kwh == (1,) * 12 + (2,) * 88


def test_the_app_variant_names_its_pod_and_may_have_unpublished_days():
    content = curves(("01/08/2026 00:00", ["0,5"] * 96), ("02/08/2026 00:00", [""] * 96))
    found = read_meter_data(content, f"FORNUTA{POD}.csv")
    assert [(day.supply_code, sum(day.kwh)) for day in found.curves] == [(POD, 48)]
    assert "2026-08-02 is left out" in found.notes[0].describe()


def portale_consumi(*rows):
    header = "pod;data_lettura;data_ricezione;motivazione;lettura_monoraria;lettura_f1;lettura_f2;lettura_f3;"
    lines = (f"{POD};{day};{day};{reason};;10.5;20;30;" + ";".join(values) for day, reason, values in rows)
    return read_meter_data(csv_of(header + ";".join(f"ea{n}" for n in range(1, 97)), *lines), "letture.csv")


def test_portale_consumi_prefers_the_replacement():
    found = portale_consumi(
        ("01/02/2025", "Lettura sostitutiva", ["1.250"] * 96), ("01/02/2025", "", ["9"] * 96)
    )
    assert [sum(day.kwh) for day in found.curves] == [120]
    assert [reading.registers for reading in found.readings] == [{"F1": Decimal("10.5"), "F2": 20, "F3": 30}]


def test_portale_consumi_does_not_invent_the_repeated_hour():
    found = portale_consumi(("30/03/2025", "", ["1"] * 92), ("26/10/2025", "", ["1"] * 96))
    assert [len(day.kwh) for day in found.curves] == [92]
    assert "25 hours" in found.notes[0].describe()


def test_one_table_of_electricity_and_gas_with_a_meter_change():
    content = csv_of(
        "POD/PDR;Data lettura;F1;F2;F3;Lettura;Tipo;Matricola;Cambio contatore",
        f"{POD.lower()};15/01/2026;0;0;0;;;B2;montaggio",
        f"{POD};15/01/2026;1.200,5;900;1.100;;rilevata;A1;smontaggio",
        f"{PDR};31/01/2026;;;;4007;Autolettura;;",
        f"{PDR};31/01/2026;;;;4007;Autolettura;;",
    )
    gas, old, new = read_meter_data(content, "a.csv").readings
    assert (gas.supply_code, gas.day, gas.registers, gas.kind) == (
        PDR,
        date(2026, 1, 31),
        {"m3": 4007},
        "self",
    )
    assert (old.registers, old.meter_change) == ({"F1": Decimal("1200.5"), "F2": 900, "F3": 1100}, "removed")
    assert (new.meter_serial, new.meter_change) == ("B2", "installed")


def test_a_pdr_stored_as_a_number_gets_its_zeros_back():
    content = workbook_of({"A": [["PDR", "Data", "m³"], [int(PDR), date(2026, 1, 31), 12]]})
    assert read_meter_data(content, "a.xlsx").readings[0].supply_code == PDR


def test_the_caller_may_name_the_point():
    [reading] = read_meter_data(b"date,reading\n2026-01-31,12", "a.csv", supply_code=POD.lower()).readings
    assert (reading.supply_code, reading.registers) == (POD, {"F0": 12})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (curves(("31/03/2024", [1] * 96)), "column “02:00-02:15”: this quarter-hour does not exist"),
        (curves(("27/10/2024", [1] * 96)), "two parts"),
        (curves(("01/01/2024", [1] * 95)), "column “23:45-00:00”: the value is missing"),
        (curves(("01/01/2024", [1] * 96), ("01/01/2024", [2] * 96)), "given twice"),
        (curves(("01/01/2024", [1] * 96)).replace(b"12:00-12:15", b"x"), "lacks these columns: 12:00-12:15"),
        (b"date;F1;F2;F3\n2026-01-31;1;;3", "column “F2”: the value is missing"),
        (b"date;F0\n2026-01-31;-1", "cannot be negative"),
        (b"date;m3\n2026-01-31;1", "a POD takes readings in kWh"),
        (b"date;fascia;lettura\n2026-01-31;F1;1", "a column of its own"),
        (b"pod;date;F0\nIT001E00000002;2026-01-31;1", f"not {POD}"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    assert cause in str(refusal_of(read_meter_data, content, supply_code=POD))
