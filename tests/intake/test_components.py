import csv
from datetime import date, timedelta
from decimal import Decimal

import pytest

from intake.components import Component, read_components
from tests.intake.files import csv_of, refusal_of, sample, zip_of
from tests.outside import shared

PARAMETERS = "samples/portale_offerte/PO_Parametri_Mercato_Libero_{}.csv"
HEADER = "componente;classe;quota;dal;al;valore;unità"


@pytest.mark.parametrize(
    ("name", "table"), [("E_20250726", "electricity"), ("E_20261004", "electricity"), ("G_20261008", "gas")]
)
def test_real_parameters_agree_with_the_reference_data(name, table):
    found = read_components(*sample(PARAMETERS.format(name)))
    reference = read_components(*sample(f"data/{table}.csv")).components
    for value in found.components:
        [expected] = [
            other.value
            for other in reference
            if other.component == value.component and other.start_date <= value.start_date < other.end_date
        ]
        assert value.value == expected, value
    quarter = found.components[0].start_date
    official = {
        v.component for v in reference if v.start_date == quarter and v.origin.confidence == "official-copy"
    }
    absent = official - {value.component for value in found.components}
    assert {component.name for component in absent} <= {"PE_mono"}  # published with the historic prices
    assert not [note for note in found.notes if "not a known" in note.describe()]


@pytest.mark.parametrize(("name", "count"), [("E_20261004", 6), ("G_20261008", 3)])
def test_real_taxes_agree_with_the_reference_data(name, count):
    with shared("data/taxes.csv").open() as file:
        reference = {(*row[:5], row[8]): row[7] for row in csv.reader(file)}
    taxes = read_components(*sample(PARAMETERS.format(name))).taxes
    assert len(taxes) == count
    for value in taxes:
        tax = value.tax
        bracket = ("" if end is None else str(end) for end in (tax.bracket_from, tax.bracket_to))
        assert value.value == Decimal(
            reference[tax.name, tax.customer_class, tax.territory, *bracket, tax.unit]
        )


def test_parameters_hold_for_the_quarter_and_dispatching_is_split_by_month():
    content = csv_of(
        "nome_parametro,valore",
        "cdispd,0.033",
        "cpty_mrkt_1,0.011",
        "cpty_mrkt_2,0.022",
        "cpty_mrkt_3,0.033",
        "lambda,0.1",
        "gamma,1",
        "brand_new,2",
    )
    found = read_components(content, "PO_E_20260215.csv")
    values = {(v.component.name, v.start_date.month, v.end_date.month): v.value for v in found.components}
    assert values["dispacciamento", 1, 4] == Decimal("0.01")
    assert values["capacita", 3, 4] == Decimal("0.03")
    assert values["CDISPD", 1, 2] == Decimal("0.022")
    assert [note.row for note in found.notes] == [7, 8]


def test_a_renamed_parameter_file_needs_a_date():
    content = csv_of("nome_parametro,valore", "qt,0.1")
    assert "quarter is unknown" in str(refusal_of(read_components, content))
    [value] = read_components(content, "a.csv", in_force_date=date(2026, 12, 31)).components
    assert (value.start_date, value.end_date) == (date(2026, 10, 1), date(2027, 1, 1))


def test_a_plain_table_in_italian():
    content = csv_of(HEADER, "asos;Domestico residente;energia;01/01/2027;31/03/2027;3,15;c€/kWh")
    [value] = read_components(content, "a.csv").components
    assert value.component == Component("electricity", "ASOS", "domestic_resident", "energy")
    assert (value.value, value.end_date - value.start_date) == (Decimal("0.0315"), timedelta(days=90))


ASOS = "ASOS;BTA1;energy;2027-01-01;2027-03-31;0,03;"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (csv_of(HEADER, ASOS.replace("ASOS", "ASSO")), "“ASSO” is not one of"),
        (csv_of(HEADER, ASOS + "€/kW/anno"), "EUR/kWh is needed"),
        (csv_of(HEADER, ASOS.replace("2027-03", "2026-03")), "before the start"),
        (csv_of(HEADER, ASOS, ASOS.replace("01-01", "03-31")), "already covers"),
        (zip_of({"a": csv_of(HEADER, ASOS), "b": csv_of(HEADER, ASOS.replace("0,03", "1"))}), "disagree"),
        (csv_of("nome_parametro,valore", "ug2p_d_f2,0.1", "ug2p_nd_f2,0.2"), "different value"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    assert cause in str(refusal_of(read_components, content, "20270101.csv"))
