import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.outside import shared

pytestmark = pytest.mark.django_db

HOME = {"use": "resident", "power_kw": "3", "meter": "bands"}
GAS = {"area": "nord_orientale", "territory": "Lombardia"}
PLAIN = {"yearly_fee": "120", "unit_price": "0.15"}
CASE = {"name": "flat", "offer": PLAIN, "month": "2026-10", "supply": HOME, "yearly_consumption": "2000"}


@pytest.fixture
def estimate(tmp_path):
    def run(*cases, flags=("--json",)):
        path, out = tmp_path / "cases.json", StringIO()
        path.write_text(json.dumps(cases))
        call_command("estimate", str(path), *flags, stdout=out)
        return json.loads(out.getvalue()) if flags else out.getvalue()

    return run


def test_every_worked_case_matches(estimate):
    cases = json.loads(shared("cases/yearly.json").read_text())

    assert len(cases) >= 23
    for case, result in zip(cases, estimate(*cases), strict=True):
        for figure, expected in case["expected"].items():
            assert abs(Decimal(result[figure]) - Decimal(expected)) <= Decimal("0.01"), (case["name"], figure)


def test_a_plain_electricity_offer_by_hand(estimate):
    [result] = estimate(CASE)

    assert result["sale"] == "449.28"  # 120 + 2,000 × (0.15 + CDISPD 0.014642)
    assert result["network"] == "123.66"  # 23.04 + 3 × 23.7188 + 2,000 × 0.01473
    assert result["system"] == "66.31"  # 2,000 × 0.033153
    assert result["excise"] == "4.54"  # 200 kWh above the exemption
    assert Decimal(result["total"]) == pytest.approx(Decimal("708.17"), abs=Decimal("0.01"))


@pytest.mark.parametrize(
    ("changes", "sale"),
    [
        # 660, 620 and 720 kWh, with 149.28 of fee and CDISPD.
        ({"offer": PLAIN | {"unit_price": {"F1": "0.3", "F2": "0.2", "F3": "0.1"}}}, "543.28"),
        ({"offer": PLAIN | {"unit_price": {"F1": "0.3", "F23": "0.1"}}}, "481.28"),
        (
            {
                "offer": PLAIN | {"unit_price": {"F1": "0.3", "F23": "0.1"}},
                "supply": HOME | {"meter": "single"},
            },
            "481.28",
        ),
        ({"yearly_consumption": 0}, "120.00"),
        ({"supply": GAS | {"c": "1.02"}}, "426.00"),
        # 20,000 × 0.129 + 4,000 × (0.1 × 1.1 + 0.015) + 24,000 × 0.014642 + 180
        (
            {
                "offer": "nen-luce",
                "supply": {"use": "business", "power_kw": "15"},
                "yearly_consumption": 24000,
                "indices": {"PUN": "0.1"},
            },
            "3611.41",
        ),
    ],
)
def test_other_shapes_of_case(estimate, changes, sale):
    assert estimate(CASE | changes)[0]["sale"] == sale


def test_a_conditional_discount_counts_only_on_request(estimate):
    case = CASE | {"offer": "piu-solidale-luce", "month": "2025-11"}

    plain, digital = (Decimal(each["sale"]) for each in estimate(case, case | {"e_bill": True}))

    assert plain - digital == 12


def test_the_text_report_labels_example_prices(estimate):
    assert "example" in estimate(
        CASE | {"offer": "sunlight-gas", "month": "2026-07", "supply": GAS}, flags=()
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"offer": "moonlight"}, "unknown offer 'moonlight'"),
        ({"offer": None}, "offer must be a catalogue slug"),
        ({"offer": {"yearly_fee": "1"}}, "yearly_fee and unit_price"),
        ({"offer": PLAIN | {"unit_price": "0,15"}}, "unit_price must be a number"),
        ({"offer": PLAIN | {"unit_price": "-1"}}, "cannot be negative"),
        ({"offer": PLAIN | {"unit_price": {"F1": "0.1"}}}, "need F1, F2 and F3"),
        ({"offer": PLAIN | {"unit_price": {}}}, "have nothing"),
        ({"offer": PLAIN | {"unit_price": {"F1": "0.1"}}, "supply": GAS}, "gas has one unit price"),
        ({"offer": "sunlight-gas"}, "gas supply: unknown field"),
        ({"offer": "sunlight-luce"}, r"no value for PUN \(F1\) in 2026-10"),
        ({"month": "2027-01"}, "no value for CDISPD"),
        ({"month": "October"}, "YYYY-MM"),
        ({"month": "0001-01"}, "year"),
        ({"month": "9999-12"}, "year"),
        ({"yearly_consumption": "-5"}, "cannot be negative"),
    ],
)
def test_a_bad_case_is_named_with_its_cause(estimate, changes, cause):
    with pytest.raises(CommandError, match=rf"^Case 2 \(flat\): .*{cause}"):
        estimate(CASE, CASE | changes)
