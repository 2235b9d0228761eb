import csv
from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest
from django.core.management import CommandError
from django.db import transaction

from metering.models import DailyCurve, Reading
from tests.factories import make_contract, make_point
from tests.imports.running import counts, run, saved
from tests.metering.meter_data import months_of
from tests.outside import shared

pytestmark = pytest.mark.django_db

POD = "IT001E12345678"


@pytest.fixture(autouse=True)
def _after_the_readings(time_machine):
    time_machine.move_to("2026-06-15 12:00+02:00")


@pytest.fixture
def contract():
    return make_contract(start_date=date(2026, 1, 1), point=make_point(code=POD))


def flow(folder, stamp, body):
    text = f"<FlussoMisure CodFlusso='PNO'><DatiPod><Pod>{POD}</Pod>{body}</DatiPod></FlussoMisure>"
    return saved(folder, text, f"01234567897_12345678903_202601_PNO_{stamp}060000_1DP0001_NR.xml")


def measured(value, day="31/01/2026", extra=""):
    return f"<DataMisura>{day}</DataMisura>{extra}<Misura><EaM>{value}</EaM></Misura>"


def test_real_curves_match_their_band_totals_with_no_contract():
    with shared("cases/load_curve_bands.csv").open() as file:
        cases = list(csv.DictReader(file))
    assert len(cases) == 12
    for case in cases:
        (month,) = run("import_readings", shared(f"samples/meter/{case['file']}"), "--dry-run")["months"]

        assert month["month"] == case["month"]
        assert [Decimal(month[band]) for band in ("F1", "F2", "F3")] == [
            Decimal(case[band]) for band in ("F1", "F2", "F3")
        ]


def test_a_real_curve_is_stored_a_row_a_day_and_only_once():
    contract = make_contract(start_date=date(2024, 1, 1), point=make_point(code=POD))
    path = shared("samples/meter/ExportData_ottobre.csv")
    with pytest.raises(CommandError, match="names no POD"):
        run("import_readings", path)

    assert counts(run("import_readings", path, "--pod", POD)) == (31, 0, 0)
    assert counts(run("import_readings", path, "--pod", POD)) == (0, 0, 31)

    assert contract.consumption.get().covered_days == DailyCurve.objects.count() == 31


def test_a_table_of_electricity_and_gas(tmp_path, contract):
    gas = make_contract("sunlight-gas", date(2026, 1, 1), point=make_point("gas", c=Decimal("1.02")))
    rows = [
        f"{POD};31/12/2025;1;2;3;",
        f"{POD};31/01/2026;11;22;33;",
        f"{gas.point};31/12/2025;;;;500",
        f"{gas.point};31/01/2026;;;;600",
    ]

    report = run("import_readings", saved(tmp_path, "\n".join(["POD/PDR;Data;F1;F2;F3;Lettura", *rows])))

    rest = {"month": "2026-01", "days": 31, "kind": "actual"}
    assert report["months"] == [
        {"point": gas.point.code, "m3": "100.000", "Smc": "102.000", **rest},
        {"point": POD, "F1": "10.000", "F2": "20.000", "F3": "30.000", **rest},
    ]
    assert (months_of(contract), months_of(gas)) == ({"01": "60 actual 31"}, {"01": "102 actual 31"})


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("IT001E99999999;31/01/2026;5", "row 3: IT001E99999999 is not a known supply point"),
        (f"{POD};31/01/2026;400", f"row 3: {POD} The reading of 31/01/2026 .400. is below"),
        (f"{POD};31/01/2062;600", "row 3: 2062-01-31 is in the future"),
        (f"{POD};31/01/2026;60000000000", "row 3: .* up to nine digits"),
    ],
)
def test_one_bad_row_stores_nothing(tmp_path, contract, row, cause):
    with pytest.raises(CommandError, match=cause):
        run("import_readings", saved(tmp_path, f"pod;data;lettura\n{POD};31/12/2025;500\n{row}\n"))

    assert not Reading.objects.exists()


def test_serial_numbers_show_a_meter_change_and_a_roll_over_is_noted(tmp_path, contract):
    table = "data;lettura;matricola\n31/12/2025;99950;0071\n10/01/2026;0;92\n10/01/2026;30;71\n31/01/2026;200;92\n"

    report = run("import_readings", saved(tmp_path, table), "--pod", POD)

    assert months_of(contract) == {"01": "280 actual 31"}
    assert report["notes"] == [f"{POD} 10/01/2026: the register is taken to have started again from zero."]


def test_the_latest_sii_flow_wins_in_whatever_order_they_are_imported(tmp_path, contract):
    corrected = "<Motivazione>2</Motivazione>"
    for stamp, body in [
        ("20260102", measured(0, "31/12/2025")),
        ("20260320", measured(90, extra=corrected)),
        ("20260310", measured(80, extra=corrected)),
        ("20260203", measured(100)),
    ]:
        run("import_readings", flow(tmp_path, stamp, body))
    assert months_of(contract) == {"01": "90 actual 31"}

    cancellation = flow(
        tmp_path, "20260401", "<DataMisura>31/01/2026</DataMisura><Motivazione>3</Motivazione>"
    )
    assert run("import_readings", cancellation)["removed"] == 1
    assert months_of(contract) == {}


CANCELS = "<DataMisura>31/01/2026</DataMisura><Motivazione>3</Motivazione>"


@pytest.mark.parametrize(
    ("flows", "expected"),
    [
        ({"20260203": measured(100), "20260301": CANCELS}, []),
        ({"20260203": measured(100), "20260301": CANCELS, "20260310": measured(100)}, [100]),
        ({"20260203": measured(100), "20260301": measured(80), "20260310": measured(100)}, [100]),
    ],
)
def test_no_order_or_repetition_of_flows_changes_what_stands(tmp_path, contract, flows, expected):
    for order in permutations(flow(tmp_path, *each) for each in flows.items()):
        with transaction.atomic():
            for path in order:
                run("import_readings", path)
            again = [run("import_readings", path) for path in order]

            assert list(Reading.objects.values_list("total", flat=True)) == expected
            assert not any(report[count] for report in again for count in ("new", "changed", "removed"))
            transaction.set_rollback(True)


def test_a_cancelled_curve_stays_cancelled_until_it_is_corrected(tmp_path, contract):
    quarters = " ".join(f"E{number}='0,1'" for number in range(1, 97))
    curve = f"<MeseAnno>01/2026</MeseAnno><Misura><Ea {quarters}>5</Ea></Misura>"
    run("import_readings", flow(tmp_path, "20260203", curve))
    run(
        "import_readings",
        flow(tmp_path, "20260301", "<MeseAnno>01/2026</MeseAnno><Motivazione>3</Motivazione>"),
    )

    # Renamed, a flow no longer says when it was sent.
    (note,) = run("import_readings", flow(tmp_path, "renamed", curve))["notes"]
    assert "05/01/2026 is left out" in note
    assert not DailyCurve.objects.exists()

    run("import_readings", flow(tmp_path, "renamed", f"<Motivazione>2</Motivazione>{curve}"))
    assert months_of(contract) == {"01": "9.6 actual 1"}


def test_stated_consumption_overrules_the_meter_for_its_days(tmp_path, contract):
    run("import_readings", saved(tmp_path, "data;lettura\n31/12/2025;0\n31/01/2026;31\n"), "--pod", POD)
    stated = (
        "<DataMisura>10/01/2026</DataMisura><Motivazione>5</Motivazione>"
        "<Consumo><DataInizioPeriodo>01/01/2026</DataInizioPeriodo><EaM>100</EaM></Consumo>"
    )
    path = flow(tmp_path, "20260301", stated)

    run("import_readings", path)

    assert months_of(contract) == {"01": "121 actual 31"}
    assert counts(run("import_readings", path)) == (0, 0, 1)
