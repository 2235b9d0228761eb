from datetime import date
from decimal import Decimal

import pytest

from pricing.periods import Period, month_of
from pricing.rates import RateKey
from tariffs.change_rates import change_rates
from tariffs.coverage import coverage, fix_url
from tariffs.load_reference_data import load_reference_data
from tariffs.models import Component, IndexValue, Tax
from tariffs.signals import rates_changed

pytestmark = pytest.mark.django_db

JANUARY = date(2027, 1, 1)


@pytest.fixture
def announced():
    heard = []

    def listen(spans, **_):
        heard.extend(spans)

    rates_changed.connect(listen)
    yield heard
    rates_changed.disconnect(listen)


def index(name, month, value, **fields):
    return IndexValue(
        index=name,
        band="F0" if name == "PUN" else "",
        month=month,
        value=Decimal(value),
        source="GME",
        **fields,
    )


def gas_charge(value, first_date=JANUARY, last_date=date(2027, 3, 31), **fields):
    days = {"first_date": first_date, "last_date": last_date}
    return Component(
        commodity="gas", name="RE", basis="volume", value=Decimal(value), source="ARERA", **days, **fields
    )


def test_a_value_takes_only_its_own_days_and_bracket(announced):
    change_rates(values=[gas_charge("0.03", status="example")])
    announced.clear()

    change_rates(values=[gas_charge("0.04", date(2027, 2, 1), date(2027, 2, 28), high=200_000)])

    rows = Component.objects.filter(name="RE", first_date__gte=JANUARY).order_by("first_date", "low")
    assert [(row.period.start.month, row.period.days, row.low, row.high, row.status) for row in rows] == [
        (1, 31, 0, None, "example"),
        (2, 28, 0, 200_000, "published"),
        (2, 28, 200_000, None, "example"),
        (3, 31, 0, None, "example"),
    ]
    assert announced == [(RateKey("RE", "volume"), month_of(date(2027, 2, 1)))]


def test_the_same_value_changes_and_announces_nothing(announced):
    part_of_the_year = Tax(
        name="canone_rai_instalment",
        first_date=date(2026, 3, 1),
        last_date=date(2026, 3, 31),
        value=Decimal(9),
    )

    result = change_rates(values=[part_of_the_year])

    assert (result.changes, result.unchanged, announced) == ([], 1, [])


def test_shortening_a_row_announces_the_days_it_gives_up(announced):
    row = Tax.objects.get(name="canone_rai_instalment")
    whole = row.period
    row.last_date = date(2025, 12, 31)

    change_rates(values=[row])

    assert (row.key, whole) in announced
    assert Tax.objects.get(pk=row.pk).last_date == date(2025, 12, 31)


def test_an_import_never_replaces_a_firmer_value():
    change_rates(values=[index("PUN", JANUARY, "0.12")])

    result = change_rates(values=[index("PUN", JANUARY, "0.13", status="provisional")], keep_firmer=True)

    assert (len(result.outranked), IndexValue.objects.get(month=JANUARY).value) == (1, Decimal("0.12"))


@pytest.mark.parametrize(
    ("name", "value", "is_unusual"),
    [
        ("PUN", "0.21", False),
        ("PUN", "115", True),
        ("PUN", "0.0115", True),
        ("PUN", "0", True),
        ("GO", "0.001", False),
        ("GO", "1.1", True),
    ],
)
def test_a_slip_of_unit_or_comma_is_noticed(name, value, is_unusual):
    assert bool(change_rates(values=[index(name, JANUARY, value)], dry_run=True).unusual) is is_unusual


def test_wrong_values_do_not_vouch_for_each_other():
    values = [gas_charge("2.9"), gas_charge("3.1", date(2027, 4, 1), date(2027, 6, 30))]

    assert len(change_rates(values=values, dry_run=True).unusual) == 2


def test_coverage_gives_each_month_its_worst_status():
    change_rates(values=[index("PSV", JANUARY, "0.4", status="example"), gas_charge("0.03", high=5000)])

    grid = {row.label: row.cells for row in coverage(Period(date(2026, 7, 1), date(2027, 2, 1)))}

    assert [cell.status for cell in grid["PSV"]] == ["published", *["missing"] * 5, "example"]
    gas = next(cells for label, cells in grid.items() if label.startswith("Gas"))
    assert gas[-1].status == "missing"
    assert RateKey("RE", "volume") in gas[-1].keys


@pytest.mark.parametrize(
    "key",
    [
        RateKey("PUN", band="F1"),
        RateKey("QT", "volume"),
        RateKey("capacita_picco", "energy"),
        RateKey("iva_gas", "", "domestic"),
    ],
)
def test_the_link_to_fix_a_rate_leads_to_its_box(admin_client, key):
    page = admin_client.get(fix_url(key, date(2027, 2, 1)))

    assert any(
        slot.blank.key == key and slot.blank.period.covers(date(2027, 2, 1))
        for slot in page.context["form"].slots
    )
    assert f'id="rate-{key.name}"' in page.text


def test_a_shipped_value_that_staff_removed_is_not_loaded_again():
    tables = (IndexValue, Component, Tax)
    change_rates(
        removed=[table.objects.first() for table in tables] + [Component.objects.filter(low__gt=0).first()]
    )
    left = [table.objects.count() for table in tables]

    load_reference_data()

    assert [table.objects.count() for table in tables] == left
