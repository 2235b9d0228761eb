import csv
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError

from pricing.periods import month_of
from tariffs.models import Component, IndexValue, Tax
from tests.imports.running import counts, run, saved
from tests.outside import shared

pytestmark = pytest.mark.django_db

FEBRUARY = date(2027, 2, 1)


def hourly_prices(days):
    """100 €/MWh, but 210 from 08:00 to 09:00."""
    rows = (f"{day:%Y%m%d};{hour};{210 if hour == 9 else 100}" for day in days for hour in range(1, 25))
    return "\n".join(["Data;Ora;PUN", *rows])


@pytest.mark.parametrize(("name", "count"), [("Anno 2024_12.xlsx", 48), ("Anno 2026_01_15.xlsx", 4)])
def test_gme_workbooks_give_the_published_means(name, count):
    with shared("data/indices.csv").open() as file:
        published = {
            (row["index"], row["month"], row["band"]): Decimal(row["value"]) for row in csv.DictReader(file)
        }

    report = run("import_indices", shared(f"samples/gme/{name}"))

    assert len(report["values"]) == count
    for each in report["values"]:
        assert abs(Decimal(each["value"]) - published[each["index"], each["month"], each["band"]]) <= Decimal(
            "0.00001"
        )


def test_band_means_replace_examples_and_a_second_import_changes_nothing(tmp_path):
    IndexValue.objects.create(
        index="PUN", band="F1", month=FEBRUARY, value="0.12", status="example", source="Demo"
    )
    path = saved(tmp_path, hourly_prices(month_of(FEBRUARY).each_day()))

    assert counts(run("import_indices", path, "--dry-run")) == (3, 1, 0)
    assert counts(run("import_indices", path)) == (3, 1, 0)
    assert counts(run("import_indices", path)) == (0, 0, 4)

    # The dear hour is 1 of F1's 11 a day, and on 4 Saturdays it is among F2's 164 hours.
    stored = {row.band: (row.value, row.status) for row in IndexValue.objects.filter(month=FEBRUARY)}
    assert stored["F1"] == (Decimal("0.11"), "published")
    assert stored["F2"] == (Decimal("0.102683"), "published")


def test_an_incomplete_month_is_reported_and_not_published(tmp_path):
    report = run("import_indices", saved(tmp_path, hourly_prices(list(month_of(FEBRUARY).each_day())[1:])))

    assert (report["values"], report["incomplete"][0]["missing"]) == ([], ["2027-02-01"])
    assert not IndexValue.objects.filter(month=FEBRUARY).exists()


def test_a_price_in_the_wrong_unit_stops_the_whole_file(tmp_path):
    path = saved(tmp_path, "indice;mese;valore\nPSV;feb-27;0,41\nPUN;feb-27;118,5\n")

    with pytest.raises(CommandError, match=r"118,5 €/kWh is far from"):
        run("import_indices", path)
    assert not IndexValue.objects.filter(month=FEBRUARY).exists()
    assert run("import_indices", path, "--accept-unusual")["stored"]


@pytest.mark.parametrize(
    ("name", "unchanged"),
    [("data/gas.csv", 451), ("samples/portale_offerte/PO_Parametri_Mercato_Libero_E_20250726.csv", 126)],
)
def test_published_files_agree_with_the_reference_data(name, unchanged):
    assert counts(run("import_components", shared(name))) == (0, 0, unchanged)


def test_parameters_of_a_new_quarter_are_stored_for_that_quarter(tmp_path):
    text = "nome_parametro,valore,descrizione\nre,0.03,RE\nqt,0.08,QT\niva_f1,0.1,IVA\n"
    path = saved(tmp_path, text, "PO_Parametri_Mercato_Libero_G_20270110.csv")

    report = run("import_components", path)

    assert counts(report) == (3, 0, 0)
    assert report["notes"] == []
    assert Component.objects.get(name="QT", last_date=date(2027, 3, 31)).value == Decimal("0.08")
    assert Tax.objects.get(first_date=date(2027, 1, 1)).customer_class == "domestic"
    assert counts(run("import_components", path)) == (0, 0, 3)


def test_the_go_of_a_month_that_is_not_over_is_only_provisional(tmp_path, time_machine):
    path = saved(tmp_path, "Data;Prezzo;Volumi\n10/03/2026;1,00;3000\n")
    for instant, status in (("2026-03-31 21:59Z", "provisional"), ("2026-03-31 22:00Z", "published")):
        time_machine.move_to(instant)
        run("import_indices", path)
        assert IndexValue.objects.get(index="GO").status == status
