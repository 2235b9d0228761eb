import json
from decimal import ROUND_HALF_UP, Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.outside import shared

pytestmark = pytest.mark.django_db

CASE = {
    "name": "flat in Milan",
    "offer": "sonnen-energia",
    "activation": "2023-04-01",
    "month": "2026-07",
    "supply": {"use": "resident", "power_kw": "3", "meter": "bands"},
    "consumption": {"F1": "110", "F2": "100", "F3": "130"},
}
GAS = CASE | {
    "offer": "sunlight-gas",
    "supply": {"area": "nord_orientale", "territory": "Lombardia", "c": "1.02"},
    "consumption": {"m3": "100"},
}


def price(path, *flags):
    out = StringIO()
    call_command("price", str(path), *flags, stdout=out)
    return json.loads(out.getvalue()) if "--json" in flags else out.getvalue()


@pytest.fixture
def case_file(tmp_path):
    def write(*cases, encoding="utf-8"):
        path = tmp_path / "cases.json"
        path.write_text(json.dumps(cases), encoding=encoding)
        return path

    return write


def test_every_worked_case_matches():
    path = shared("cases/monthly.json")
    cases, results = json.loads(path.read_text()), price(path, "--json")

    assert len(cases) >= 13
    for case, result in zip(cases, results, strict=True):
        for figure, expected in case["expected"].items():
            allowed = Decimal("0.10" if figure == "total" else "0.05")
            assert abs(Decimal(result[figure]) - Decimal(expected)) <= allowed, (case["name"], figure)
        for line in result["lines"]:
            product = Decimal(line["quantity"]) * Decimal(line["unit_price"])
            assert Decimal(line["amount"]) == product.quantize(Decimal("0.01"), ROUND_HALF_UP)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_case_is_priced_in_any_unicode_encoding(case_file, encoding):
    [result] = price(case_file(CASE, encoding=encoding), "--json")

    # 340 kWh at 3 kW: 120 of the 150 free kWh are clawed back, so 310 pay 0.0227.
    assert result["excise"] == "7.04"
    assert abs(Decimal(result["total"]) - Decimal("132.08")) <= Decimal("0.10")


def test_a_given_index_replaces_the_stored_one_in_every_band(case_file):
    [result] = price(case_file(CASE | {"indices": {"PUN": "0.29"}}), "--json")

    # The offer's own check: a PUN of 0.29 gives 0.309 before the 10% losses.
    assert result["lines"][0]["unit_price"] == "0.339900"


def test_example_fees_are_labelled(case_file):
    text = price(case_file(GAS, CASE))

    assert "1. flat in Milan [rests on example values]" in text
    assert "2. flat in Milan\n" in text


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (CASE | {"offer": "moonlight"}, "unknown offer 'moonlight'"),
        (CASE | {"version": 9}, "no published version 9"),
        (CASE | {"consumption": {"F1": "-1", "F2": "0", "F3": "5"}}, "negative consumption: F1 is -1"),
        (CASE | {"consumption": {"F1": "1"}}, "consumption needs either F1, F2 and F3, or F0"),
        (CASE | {"consumption": {"F0": "1,5"}}, "consumption F0 must be a number"),
        (CASE | {"consumption": {"F0": "NaN"}}, "consumption F0 is out of range"),
        (CASE | {"month": "2026-11"}, "no value for PUN (F0) in 2026-11"),
        (CASE | {"month": "July"}, "'July' is not a month"),
        (CASE | {"month": "2022-07"}, "nothing is supplied in 2022-07"),
        (CASE | {"offer": "sunlight-luce"}, "no value for GO in 2026-07"),
        (CASE | {"supply": {"use": "castle", "power_kw": "3"}}, "use is 'castle'"),
        (CASE | {"supply": {"use": "resident"}}, "power_kw is missing"),
        (CASE | {"indices": {"BRENT": "1"}}, "an index is 'BRENT'"),
        (CASE | {"e_bil": True}, "unknown field 'e_bil'"),
        (CASE | {"e_bill": "no"}, "e_bill must be true or false"),
        (GAS | {"supply": {"area": "centrale", "territory": "Liguria"}}, "unknown territory 'Liguria'"),
    ],
)
def test_a_bad_case_is_named_with_its_cause(case_file, case, cause):
    with pytest.raises(CommandError) as raised:
        price(case_file(CASE, case))

    assert str(raised.value).startswith("Case 2 (flat in Milan): ")
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [("[{", "not valid JSON"), ("{}", "a list of cases"), ("[3]", "Case 1: expected an object")],
)
def test_a_file_that_is_no_list_of_cases_is_refused(tmp_path, content, cause):
    (tmp_path / "cases.json").write_text(content)

    with pytest.raises(CommandError, match=cause):
        price(tmp_path / "cases.json")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"nothing\.json: No such file"):
        price(tmp_path / "nothing.json")
