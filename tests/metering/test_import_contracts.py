from datetime import date

import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from accounts.models import Customer, Mandate, Message
from billing.models import Bill
from billing.run_bills import run_bills
from subscriptions.models import Contract
from tests.factories import make_contract, make_customer, make_point
from tests.imports.running import counts, run, saved

pytestmark = pytest.mark.django_db

HOME = {
    "POD/PDR": "IT001E12345678",
    "Offerta": "sunlight-luce",
    "Versione": "1",
    "Inizio fornitura": "01/07/2025",
    "Fatturare dal": "01/03/2026",
    "Nome": "Niccolò",
    "Cognome": "Rossi",
    "Codice fiscale": "RSSMRA70A01H501S",
    "E-mail": "Rossi@Example.com",
    "Indirizzo": "Via Appia 1",
    "CAP": "184",
    "Comune": "Roma",
    "Provincia": "rm",
    "Regione": "Lazio",
    "Uso": "residente",
    "Potenza": "4,5",
    "IBAN": "IT60 X054 2811 1010 0000 0123 456",
    "Mandato": "OLD-1",
    "Data mandato": "01/06/2025",
    "Ultimo addebito": "",
    "Ultimo rinnovo": "",
    "F1": "100",
    "F2": "200",
    "F3": "300",
    "Lettura": "",
    "Consumo anno solare": "410",
}
GAS = HOME | {
    "POD/PDR": "880000000001",
    "Offerta": "sunlight-gas",
    "F1": "",
    "F2": "",
    "F3": "",
    "Lettura": "5000",
}


@pytest.fixture
def load(tmp_path, time_machine):
    time_machine.move_to("2026-04-10 12:00+02:00")

    def load(*rows, options=()):
        lines = [";".join(each) for each in (HOME, *(row.values() for row in rows))]
        return run("import_contracts", saved(tmp_path, "\n".join(lines)), *options)

    return load


def test_a_customer_with_two_supplies_is_taken_over_once(load):
    assert counts(load(HOME, GAS, options=["--dry-run"])) == (2, 0, 0)
    assert not Customer.objects.exists()

    assert counts(load(HOME, GAS, HOME)) == (2, 0, 0)
    again = load(HOME, GAS)

    assert (counts(again), again["notes"]) == ((0, 0, 2), [])
    customer, gas = Customer.objects.get(), Contract.objects.get(point__code="00880000000001")
    assert (customer.address, customer.user.email) == ("Via Appia 1, 00184 Roma (RM)", "rossi@example.com")
    assert (gas.status, gas.opening_calendar_year_volume, gas.mandate) == (
        "active",
        410,
        Mandate.objects.get(reference="OLD-1"),
    )
    assert (gas.point.readings.get().read_date, gas.point.readings.get().total) == (date(2026, 2, 28), 5000)
    assert not Message.objects.exists()


def test_the_first_bill_starts_where_the_other_system_stopped(load, tmp_path):
    load(HOME | {"Fatturare dal": "01/09/2025"})
    run("import_readings", saved(tmp_path, "pod;data;F1;F2;F3\nIT001E12345678;30/09/2025;170;260;380"))

    run_bills(month=date(2025, 9, 1), now=timezone.now())

    bill = Bill.objects.get()
    assert (bill.start_date, bill.quantity, bill.estimated_quantity) == (date(2025, 9, 1), 210, 0)


def test_a_name_is_the_same_however_its_accent_and_case_are_written(load):
    load(HOME, GAS | {"Nome": "NICCOLO\u0300", "Comune": "Forli\u0300"})

    assert Customer.objects.get().contracts.get(point__commodity="gas").point.city == "Forlì"


def test_the_customer_gets_a_password_by_asking_for_one(load, client, mailoutbox):
    load(HOME)
    assert not Customer.objects.get().user.has_usable_password()

    client.post(reverse("account_reset_password"), {"email": "rossi@example.com"})

    assert "/password/reset/key/" in mailoutbox[0].body


def test_a_stranger_with_the_same_tax_code_does_not_get_the_contract(load):
    stranger = make_customer(tax_code=HOME["Codice fiscale"])

    load(HOME)

    assert not stranger.contracts.exists()


def test_opening_figures_can_be_corrected_but_nothing_else_is_overwritten(load):
    load(HOME)

    report = load(HOME | {"Consumo anno solare": "500", "F1": "110", "Potenza": "6"})

    contract = Contract.objects.get()
    assert (counts(report), contract.opening_calendar_year_volume, float(contract.power_kw)) == (
        (0, 1, 0),
        500,
        4.5,
    )
    assert contract.point.readings.get().f1 == 110
    assert "power_kw" in report["notes"][0]


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("Codice fiscale", "RSSMRA70A01H501X"),
        ("Cognome", "Bianchi"),
        ("E-mail", "rossi@"),
        ("Indirizzo", "x" * 61),
        ("Comune", "\x1b[32mRoma"),
        ("Offerta", "sunlight-gas"),
        ("Versione", "99"),
        ("Fatturare dal", "15/03/2026"),
        ("Potenza", "0"),
        ("Mandato", ""),
        ("POD/PDR", "IT001E00000009"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(load, column, value):
    make_contract(point=make_point(code="IT001E00000009"), start_date=date(2025, 1, 1))

    with pytest.raises(CommandError, match=f"row 3, column “{column}”"):
        load(GAS, HOME | {column: value})

    assert Contract.objects.count() == 1


def test_the_queries_do_not_grow_with_the_rows(load):
    def queries(numbers):
        rows = [
            HOME | {"POD/PDR": f"IT001E{n:08}", "E-mail": f"{n}@example.com", "Mandato": f"M{n}"}
            for n in numbers
        ]
        with CaptureQueriesContext(connection) as captured:
            load(*rows)
        return len(captured)

    assert queries([1]) == queries(range(2, 8))


def test_a_shared_mandate_keeps_its_latest_use(load):
    load(HOME | {"Ultimo addebito": "20/01/2026"}, GAS | {"Ultimo addebito": "20/02/2026"})

    assert Mandate.objects.get().last_presented_date == date(2026, 2, 20)


@pytest.mark.parametrize(
    ("column", "typed"),
    [
        ("Data mandato", "01/06/99"),
        ("Ultimo addebito", "20/01/2025"),
        ("Ultimo rinnovo", "01/07/2024"),
        ("Ultimo rinnovo", "01/07/2026"),
    ],
)
def test_a_date_that_cannot_be_is_refused(load, column, typed):
    with pytest.raises(CommandError, match=f"row 2, column “{column}”"):
        load(HOME | {column: typed})
