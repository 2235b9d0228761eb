from datetime import date
from decimal import Decimal

import pytest

from intake.meters import read_meter_data
from tests.intake.files import refusal_of, sample, zip_of

STEM = "01234567897_12345678903"


def electricity(body):
    return f"<FlussoMisure><DatiPod><Pod>IT001E00000001</Pod>{body}</DatiPod></FlussoMisure>".encode()


def gas(flow, body):
    point = f"<DatiPdr><cod_pdr>00000000000001</cod_pdr>{body}</DatiPdr>"
    return f'<FlussoMisure cod_flusso="{flow}">{point}</FlussoMisure>'.encode()


def register(value, *, reason="", extra=""):
    measure = f"<Misura>{extra}<EaM>{value}</EaM></Misura>" if value else ""
    return electricity(f"<DataMisura>31/01/2026</DataMisura><Motivazione>{reason}</Motivazione>{measure}")


def curve(day, numbers, dst=0):
    values = " ".join(f'E{number}="{number},000"' for number in numbers)
    return f'<Ea Dst="{dst}" {values}>{day}</Ea>'


def sent(*flows):
    """Each flow in its own ZIP, a day after the one before, under names that sort the other way."""
    names = [f"{STEM}_202601_{'ZYX'[n]}NO_2026020{n + 1}060000_1DP0001_R" for n in range(len(flows))]
    members = {f"{name}.zip": zip_of({f"{name}.xml": flow}) for name, flow in zip(names, flows, strict=True)}
    return read_meter_data(zip_of({**members, "ElencoFileGiornalieri.txt": "x"}), "all.zip")


@pytest.mark.parametrize(
    ("flow", "month"), [("202403_PDO2G_20240403", "marzo"), ("202410_PDO2G_20241103", "ottobre")]
)
def test_sample_flows_match_the_distributors_curves(flow, month):
    found = read_meter_data(*sample(f"samples/meter/synthetic/{STEM}_{flow}060000_1DP0001_R.xml")).curves
    expected = read_meter_data(*sample(f"samples/meter/ExportData_{month}.csv")).curves
    assert [(day.day, day.kwh) for day in found] == [(day.day, day.kwh) for day in expected]


def test_the_autumn_day_comes_in_two_elements():
    parts = curve(26, range(9, 97), dst=3) + curve(26, range(1, 13), dst=2)
    [day] = sent(electricity(f"<MeseAnno>10/2025</MeseAnno><Misura>{parts}</Misura>")).curves
    assert day.kwh == (*range(1, 13), *range(9, 97))


def test_a_correction_replaces_an_estimate():
    [reading] = sent(
        register("10,000", extra="<TipoDato>S</TipoDato>"), register("12,500", reason="1")
    ).readings
    assert (reading.registers, reading.kind, reading.is_correction) == (
        {"F0": Decimal("12.5")},
        "actual",
        True,
    )


def test_a_cancellation_withdraws_only_what_came_before():
    cancelled = sent(register("10"), register("", reason="3"))
    assert cancelled.readings == ()
    assert [(c.start_date, c.of_curves) for c in cancelled.cancellations] == [(date(2026, 1, 31), False)]
    assert sent(register("10"), register("", reason="3"), register("11")).readings[0].registers == {"F0": 11}


def test_a_month_of_curves_can_be_cancelled():
    month = "<MeseAnno>01/2026</MeseAnno>"
    flow = electricity(f"{month}<Misura>{curve(31, range(1, 97))}</Misura>")
    assert len(sent(flow).curves) == 1
    assert sent(flow, electricity(f"{month}<Motivazione>3</Motivazione>")).curves == ()


def test_unvalidated_data_is_left_out_with_a_note():
    found = sent(register("10", extra="<Validato>N</Validato>"))
    assert (found.readings, len(found.notes)) == ((), 1)


def test_an_electricity_meter_change():
    day = "<DataMisura>15/01/2026</DataMisura>"
    old, new = sent(
        electricity(
            f"<Motivazione>03</Motivazione><Smontaggio>{day}<EaM>900</EaM></Smontaggio>"
            f"<Montaggio>{day}<Ka>25,000</Ka><MatrAtt>B2</MatrAtt><CifreAtt>6</CifreAtt><EaM>0</EaM></Montaggio>"
        )
    ).readings
    assert (old.meter_change, old.meter_serial, old.multiplier) == ("removed", "", None)
    assert (new.meter_change, new.meter_serial, new.multiplier, new.digits) == ("installed", "B2", 25, 6)


def test_stated_consumption_is_not_a_reading():
    body = "<Consumo><DataInizioPeriodo>01/01/2026</DataInizioPeriodo><EaM>80</EaM></Consumo>"
    [period] = sent(electricity(f"<DataMisura>31/01/2026</DataMisura>{body}")).consumptions
    assert (period.start_date, period.end_date, period.kwh) == (
        date(2026, 1, 1),
        date(2026, 2, 1),
        {"F0": 80},
    )


def gas_reading(values, date_tag="data_racc"):
    return f"<DatiLettura><{date_tag}>31/01/2026</{date_tag}>{values}</DatiLettura>"


def test_gas_corrections_and_cancellations():
    first = gas("TML", gas_reading("<tipo_lettura>S</tipo_lettura><let_tot_prel>000000100</let_tot_prel>"))
    technical = "<DatiTecnPdr><coeff_corr>1.027</coeff_corr></DatiTecnPdr>"
    second = gas(
        "RML", technical + gas_reading("<let_tot_prel>90</let_tot_prel><let_tot_conv>95</let_tot_conv>")
    )
    [reading] = sent(first, second).readings
    assert (reading.registers, reading.multiplier) == ({"m3": 90, "converter": 95}, Decimal("1.027"))
    assert sent(first, gas("RML", "<mot_rett_lett>3</mot_rett_lett>" + gas_reading(""))).readings == ()


def test_a_gas_self_reading():
    [reading] = sent(
        gas("TAL", gas_reading("<let_tot_prel>7</let_tot_prel>", "data_com_autolet_cf"))
    ).readings
    assert (reading.kind, reading.day) == ("self", date(2026, 1, 31))


def test_a_gas_meter_change():
    body = (
        "<data_misura>15/01/2026</data_misura>"
        "<Pre-int><matr_mis>A</matr_mis><let_misuratore>900</let_misuratore></Pre-int>"
        "<Post-int><matr_mis>B</matr_mis><let_misuratore>0</let_misuratore></Post-int>"
    )
    readings = sent(gas("IGMG", body)).readings
    assert [(r.meter_serial, r.meter_change) for r in readings] == [("A", "removed"), ("B", "installed")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<Document/>", "not an SII flow"),
        (electricity(f"<MeseAnno>02/2026</MeseAnno><Misura>{curve(30, [])}</Misura>"), "no day 30"),
        (electricity(f"<MeseAnno>02/2026</MeseAnno><Misura>{curve(1, [1])}</Misura>"), "column “E2”"),
        (register("1", extra="<EaF4>5</EaF4>"), "only the bands"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    assert cause in str(refusal_of(read_meter_data, content))
