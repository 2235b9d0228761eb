import re
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
import time_machine
from django.utils import translation
from pypdf import PdfReader

from accounts.models import Customer, Mandate
from billing import ledger
from billing.cancel_bill import cancel_bill
from billing.documents.typeset import typeset_bill, typeset_details
from billing.models import Bill, BonusEntitlement
from offers.copy_version import copy_version
from offers.models import Supplier
from subscriptions.models import Contract, SupplyPoint
from tests.billing.documents import samples
from tests.billing.documents.printed import FIGURE, amount_after, amounts, between, figure, pages_of
from tests.billing.runs import at, bill_month, make_bill
from tests.factories import make_contract, make_customer, offer_version

pytestmark = pytest.mark.django_db


def printed(bill):
    return pages_of(typeset_bill(bill))


def three_parts(bill):
    """The third starts wherever the second ends."""
    front, *others = printed(bill)
    return front, *" ".join(others).split("Elementi informativi essenziali")


@pytest.mark.parametrize("sample", samples.SAMPLES)
def test_what_is_printed_adds_up(sample):
    bill = sample()
    text = " ".join(printed(bill))
    total_label = "Totale nota di credito" if bill.cancels else "Totale bolletta"

    rows = between(text, "= Importo", total_label)
    quotas = re.findall(
        rf"Quota \D+? ({FIGURE}) \D+?({FIGURE}) €/\S+ ({FIGURE}) €((?: di cui .*?\d,\d\d €(?!/))+)", rows
    )
    assert len(quotas) == rows.count("Quota ")
    for quantity, price, amount, parts in quotas:
        assert round(figure(quantity) * figure(price), 2) == figure(amount) == sum(amounts(parts))
        rows = rows.replace(parts, "")
    itemised = amount_after("Altre partite", rows) if "Altre partite" in rows else 0
    assert sum(amounts(rows)) - itemised == amount_after(total_label, text) == bill.total

    *steps, due = amounts(between(text, total_label, "Elementi di dettaglio"))
    assert sum(steps) == due == bill.amount_due
    assert abs(due) in amounts(text.split("Scontrino")[0])

    if "Totale quota per consumi" in text:
        sale = amount_after("vendita di energia", text)
        charges = amounts(between(text, "Formula e valori", "Totale quota per consumi"))
        assert sum(charges) == amount_after("Totale quota per consumi", text) == sale
    if bill.lines.exists():
        assert amount_after("Totale accise e IVA", text) == amount_after("Accise e IVA", text)
        for percent, base, vat in re.findall(rf"IVA (\d+)% ({FIGURE}) € \d+% ({FIGURE}) €", text):
            assert abs(figure(base) * int(percent) / 100 - figure(vat)) <= Decimal("0.005")


def test_the_details_list_every_line_and_add_up():
    bill = samples.ricalcolo()
    text = " ".join(pages_of(typeset_details(bill)))

    lines = re.findall(rf"/2026 ({FIGURE}) \D+?({FIGURE}) €/\S+ 10% ({FIGURE}) €", text)
    assert len(lines) == bill.lines.count()
    assert all(abs(figure(n) * figure(price) - figure(sum_)) <= Decimal("0.005") for n, price, sum_ in lines)
    assert sum(figure(amount) for *_, amount in lines) == bill.before_vat
    assert "Ricalcolo · luglio 2026" in text


def test_an_electricity_bill_has_areras_three_parts_in_italian(settings):
    settings.BILL_NOTICES = ["Avviso dell’Autorità #1"]
    bill = samples.electricity()
    with translation.override("en"):
        front, scontrino, information = three_parts(bill)

    for fact in ("Mario Rossi", "RSSMRA70A01H501S", bill.number, "225 kWh", "30/06/2027", "800 000 999"):
        assert fact in front
    assert "Scadenza 25/08/2026" in front
    assert "Perdite di rete F1 PUN F1 × λ = 0,154201 × 0,1" in scontrino
    assert f"/bills/{bill.public_id}/details/" in scontrino
    assert "31/07/2026 1.074 970 1.181 autolettura 3.225" in information
    # A resident's 225 kWh: 150 are exempt, less the 5 above 220.
    assert "esente da accisa 145 kWh" in information
    assert "Accisa 80 kWh 0,022700 €/kWh 1,82 €" in information
    assert "Avviso dell’Autorità #1" in information


def test_it_is_tagged_pdf_a_with_a_link_to_the_details():
    bill = make_bill()
    reader = PdfReader(BytesIO(typeset_bill(bill)))

    assert reader.root_object["/MarkInfo"]["/Marked"]
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "A")
    assert reader.root_object["/Lang"] == "it"
    assert str(bill.public_id) in reader.pages[1].annotations[0].get_object()["/A"]["/URI"]


def test_a_gas_bill_shows_each_bracket_and_labels_its_example_fees():
    front, scontrino, information = three_parts(samples.gas())

    assert "valori di esempio" in front
    assert "Servizio commerciale (esempio)" in scontrino
    assert "80 Smc 0,175000 €/Smc 14,00 € Accisa 120 Smc 0,170000 €/Smc 20,40 €" in information
    assert "IVA 10%" in information
    assert "IVA 22%" in information


def test_a_real_bill_is_not_labelled_as_an_example():
    Supplier.objects.update(has_example_details=False)
    assert "esempio" not in " ".join(printed(make_bill())).lower()


def test_a_rata_fissa_bill_shows_the_cuscinetto_and_says_how_it_is_taxed():
    bill = samples.rata_fissa()
    _front, *others = printed(bill)
    box = between(" ".join(others), "Rata Fissa e cuscinetto", "Letture e consumi")

    real, rata_with_vat, rata, gap, _, balance = amounts(box)
    assert (real - rata, rata_with_vat) == (gap, bill.total)
    assert balance == gap == bill.cuscinetto_change
    assert "+100 kWh" in box  # 600 used, against a twelfth of 6,000
    assert "accise sono calcolate sui kWh realmente consumati" in box
    assert len(others) == 2


def test_a_ricalcolo_gives_its_reason_and_what_was_already_billed():
    bill = samples.ricalcolo()
    first = bill.contract.bills.earliest("pk")
    front, scontrino, information = three_parts(bill)

    before, now, difference = amounts(between(information, "Periodo e motivo", "Ai prezzi"))
    assert before == first.before_vat - Decimal("1.82")  # its excise
    assert now - before == difference == amount_after("Ricalcoli", scontrino)
    assert "Una lettura ha sostituito una stima" in information
    assert "225 265" in information
    assert amount_after("bollette scadute da pagare per", front) == first.amount_due


def test_an_amount_over_two_years_old_has_a_cover_page_and_is_not_debited():
    bill = samples.time_barred()
    cover, front, *_ = printed(bill)

    assert 0 < amount_after("Importo che puoi non pagare", cover) == bill.time_barred < bill.amount_due
    assert "Modulo per eccepire la prescrizione" in cover
    assert amount_after("Addebiteremo", front) == bill.amount_due - bill.time_barred


def test_the_bill_pre_notifies_the_debit_for_a_day_when_banks_are_open():
    bill = make_bill(on=date(2026, 12, 5))  # due on Christmas Day, a Friday
    information = three_parts(bill)[2]

    assert "il 28/12/2026 sul conto" in information
    assert bill.contract.mandate.reference in information
    assert bill.supplier.creditor_id in information
    assert "IT60X0542811101000000123456" not in information


def test_no_debit_is_announced_on_a_revoked_mandate():
    contract = make_bill().contract
    Mandate.objects.update(status="revoked")
    text = " ".join(printed(bill_month(contract, samples.AUGUST, "1", "1", "1")))

    assert "Addebiteremo" not in text
    assert f"IBAN {contract.supplier.iban}" in text


def test_the_chart_rounds_its_figures():
    bill = bill_month(make_contract(start_date=samples.JULY), samples.JULY, "74", "70", "81.5")
    assert "226" in between(three_parts(bill)[2], "Consumi degli ultimi 12 mesi", "Imposte")


def test_the_bonus_ends_when_its_unbroken_entitlements_did_on_the_day_of_issue():
    contract = make_contract(start_date=samples.JULY)
    for first_date, last_date in (
        ("2026-01-01", "2026-07-31"),
        ("2026-08-01", "2026-12-31"),
        ("2027-03-01", "2028-02-29"),
    ):
        BonusEntitlement.objects.create(
            contract=contract, first_date=first_date, last_date=last_date, household_size=2
        )
    bill = bill_month(contract, samples.JULY, "74", "70", "81")
    BonusEntitlement.objects.all().delete()

    assert "ultimo giorno del tuo bonus sociale è il 31/12/2026" in three_parts(bill)[2]


def test_a_missing_fuel_mix_is_owned_up_to():
    notice = "mix delle fonti energetiche non è disponibile"
    assert notice in three_parts(make_bill())[2]
    assert notice not in " ".join(printed(make_bill("sonnen-energia")))


def test_the_fuel_mix_has_every_source_that_staff_can_enter():
    mix = {"year": 2025, "supplier": {"renewable": "87.5", "lignite": "12.5"}}
    version = copy_version(
        version=offer_version("sonnen-energia"), fuel_mix=mix, published_at=at(samples.MAY)
    )
    box = between(three_parts(make_bill(version))[2], "Mix delle fonti energetiche 2025", "Bonus sociale")

    assert "Lignite" in box
    assert "87,50% 12,50%" in box


def test_names_stay_text():
    name = 'Caffè "L’Ånge" #import *x* $y$ <b> \\ ] @z'
    front = printed(make_bill(customer=make_customer(business_name=name)))[0]
    assert f"Intestatario {name}" in front


def test_nothing_that_happens_later_changes_a_byte():
    bill = samples.ricalcolo()
    contract, first = bill.contract, bill.contract.bills.earliest("pk")
    issued = typeset_bill(bill)

    day = date(2026, 9, 1)  # before the bill, but recorded after it
    ledger.post([ledger.Entry(contract.pk, first.pk, "payment", -first.amount_due, day, "late news")])
    cancel_bill(bill=bill, reason="Errore", today=date(2026, 9, 20))
    bill_month(contract, samples.SEPTEMBER, "10", "10", "10")
    Customer.objects.update(last_name="Bianchi", street="Via Nuova 2")
    SupplyPoint.objects.update(city="Pavia", fault_phone="1")
    Supplier.objects.update(name="Altro")
    Contract.objects.update(power_kw=6, payment_method="card", end_date=date(2026, 12, 1))

    with time_machine.travel(date(2030, 1, 1)):
        assert typeset_bill(Bill.objects.get(pk=bill.pk)) == issued
