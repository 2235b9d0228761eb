import csv
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from intake.indices import read_indices
from intake.indices.english_calendar import is_working_day
from pricing.bands import band_at
from tests.intake.files import csv_of, refusal_of, sample, workbook_of, zip_of
from tests.outside import shared


def daily_xml(day, count, price="100,5", *, quarters=False):
    tag, slot = ("Prezzi15", "Periodo") if quarters else ("Prezzi", "Ora")
    rows = (
        f"<{tag}><Data>{day}</Data><Mercato>MGP</Mercato><{slot}>{n}</{slot}><PUN>{price}</PUN><NAT>1</NAT></{tag}>"
        for n in range(1, count + 1)
    )
    return f"<NewDataSet>{''.join(rows)}</NewDataSet>".encode()


def values_in(content, name="upload.csv"):
    values = read_indices(content, name).values
    return {(value.index, f"{value.month:%Y-%m}", value.band): value.value for value in values}


def published():
    with shared("data/indices.csv").open() as file:
        return {
            (row["index"], row["month"], row["band"]): Decimal(row["value"]) for row in csv.DictReader(file)
        }


@pytest.mark.parametrize(("name", "count"), [("2024_12", 12), ("2025_12_60", 12), ("2026_01_15", 1)])
def test_real_workbooks_give_the_published_means(name, count):
    months = read_indices(*sample(f"samples/gme/Anno {name}.xlsx")).complete_pun_months()
    assert len(months) == count
    expected = published()
    for month, slots in months.items():
        for band in ("F0", "F1", "F2", "F3"):
            prices = [slot.eur_per_mwh for slot in slots if band in ("F0", band_at(slot.start_at))]
            mean = sum(prices) / len(prices) / 1000
            assert abs(mean - expected["PUN", f"{month:%Y-%m}", band]) <= Decimal("0.00001")


def test_a_real_daily_file():
    [day] = read_indices(*sample("samples/gme/20210830MGPPrezzi.xml")).price_days
    assert day.is_complete
    assert day.slots[0].eur_per_mwh == Decimal("114.90568")


def test_slots_count_elapsed_time_when_the_clocks_go_back():
    [day] = read_indices(daily_xml(20251026, 25), "a.xml").price_days
    assert day.is_complete
    assert [slot.start_at for slot in day.slots[2:4]] == [
        datetime(2025, 10, 26, hour, tzinfo=UTC) for hour in (0, 1)
    ]


@pytest.mark.parametrize(("quarters", "kept"), [(96, 96), (95, 24)])
def test_a_day_counts_once_at_its_best_resolution(quarters, kept):
    upload = zip_of({"h.xml": daily_xml(20251001, 24), "q.xml": daily_xml(20251001, quarters, quarters=True)})
    [day] = read_indices(upload, "a.zip").price_days
    assert len(day.slots) == kept


def test_a_month_short_of_one_hour_is_incomplete():
    rows = [[20250200 + day, hour, 100] for day in range(1, 29) for hour in range(1, 25)]
    header = ["   Data/Date\n(YYYYMMDD)", "Ora\n/Hour", "PUN INDEX GME"]
    whole = read_indices(workbook_of({"Prezzi-Prices": [header, *rows]}), "a.xlsx")
    short = read_indices(workbook_of({"Prezzi-Prices": [header, *rows[1:]]}), "a.xlsx")
    assert len(whole.complete_pun_months()[date(2025, 2, 1)]) == 672
    assert short.complete_pun_months() == {}
    assert short.incomplete_months[0].missing_dates == (date(2025, 2, 1),)


def test_english_bank_holidays():
    days = (date(2027, 1, 1) + timedelta(offset) for offset in range(365))
    holidays = [f"{day:%d/%m}" for day in days if day.weekday() < 5 and not is_working_day(day)]
    assert holidays == ["01/01", "26/03", "29/03", "03/05", "31/05", "30/08", "27/12", "28/12"]


def may_2026_quotes():
    days = (date(2026, 4, 30) + timedelta(offset) for offset in range(30))
    return [day for day in days if day.weekday() < 5 and day not in (date(2026, 5, 4), date(2026, 5, 25))]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Data;Day-ahead;Weekend", "{0};40;9"),
        ("date;DA bid;DA offer;WE bid;WE offer", "{0};39,5;40,5;8;10"),
        ("data;prodotto;prezzo;volume", "{0};Day-ahead;40;1\n{0};Weekend;9;5"),
    ],
)
def test_psv_weekend_quotes_price_weekends_and_bank_holidays(header, line):
    # 19 working days at 40 and 12 other days at 9 average 28 EUR/MWh.
    content = csv_of(header, *map(line.format, may_2026_quotes()))
    assert values_in(content) == {("PSV", "2026-05", ""): Decimal("0.2996")}


def test_psv_without_a_friday_report_lacks_the_days_it_prices():
    lines = [f"{day};40;9" for day in may_2026_quotes() if day != date(2026, 5, 22)]
    found = read_indices(csv_of("date;day-ahead;weekend", *lines), "a.csv")
    assert found.values == ()
    assert [day.day for day in found.incomplete_months[0].missing_dates] == [23, 24, 25, 26]


def test_go_is_weighted_by_volume():
    content = csv_of(
        "Data;Prezzo (€/MWh);Volumi (MWh)", "10/03/2026;1,00;3.000", "24/03/2026;2,00;1.000", "14/04/2026;;0"
    )
    assert values_in(content) == {("GO", "2026-03", ""): Decimal("0.00125")}


def test_real_historic_prices_agree_with_the_reference_data():
    found, expected = (
        values_in(*sample("samples/portale_offerte/prezzi_storici_indici_202001_202606.csv")),
        published(),
    )
    assert found["PSV", "2026-03", ""] == Decimal("0.557699")
    assert all(
        abs(found[key] - expected[key]) <= Decimal("0.00001") for key in found.keys() & expected.keys()
    )


def test_historic_prices_take_psv_from_cmem():
    content = csv_of(
        "AnnoMese;PUN (€/kWh);PSV (€/Smc);CMEM (€/Smc)", "202209;;0,1;0,2", "202603;0,14;0,56;0,55"
    )
    assert values_in(content) == {
        ("PUN", "2026-03", "F0"): Decimal("0.14"),
        ("PSV", "2026-03", ""): Decimal("0.55"),
    }


def test_the_reference_table_reads_as_it_is():
    assert values_in(*sample("data/indices.csv")) == published()


def test_a_plain_table_converts_units_and_keeps_the_origin():
    content = csv_of("Indice;Mese;Valore;Unità;Stato;Fonte", "psv;nov-25;35;€/MWh;provvisorio;ICIS")
    [value] = read_indices(content, "a.csv").values
    assert (value.value, value.origin.status, value.origin.source) == (
        Decimal("0.3745"),
        "provisional",
        "ICIS",
    )


def test_a_row_for_each_month_with_the_unit_in_a_heading():
    content = csv_of("Periodo;2025", "Mese;F0;F1 €/MWh", "nov-25;0,117;129,59")
    assert values_in(content) == {
        ("PUN", "2025-11", "F0"): Decimal("0.117"),
        ("PUN", "2025-11", "F1"): Decimal("0.12959"),
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (daily_xml(20250330, 24), "from 1 to 23"),
        (daily_xml(20250101, 1, price=""), "column “PUN”: the value is missing"),
        (daily_xml(20250101, 1).replace(b"MGP", b"MI1"), "not one of: MGP"),
        (zip_of({"a.xml": daily_xml(20250101, 1), "b.xml": daily_xml(20250101, 1, "7")}), "different value"),
        (b"<NewDataSet><negoziazione_continua/></NewDataSet>", "gas trades"),
        (b"date;day-ahead\n2026-05-04;40", "not a working day"),
        (b"index;month;value;unit\nPUN;2025-11;1;EUR/Smc", "EUR/kWh is needed"),
        (b"index;month;band;value\nPSV;2025-11;F1;1", "no time bands"),
        (b"index;month;value\nPUN;2025-11;1\nPUN;nov-25;2", "different value"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    assert cause in str(refusal_of(read_indices, content))
