from datetime import date

import pytest
from lxml import etree

from billing.cancel_bill import cancel_bill
from billing.documents.fatturapa.prepare_batches import prepare_batches
from billing.documents.models import EInvoice
from tests.billing.documents import samples
from tests.billing.documents.fatturapa.sdi import number, rejections
from tests.billing.runs import at, make_bill
from tests.factories import make_customer
from tests.outside import shared

pytestmark = pytest.mark.django_db

LATER = date(2029, 1, 1)


def invoices():
    assert prepare_batches(now=at(LATER)).refused == []
    return list(EInvoice.objects.order_by("pk"))


def invoice_of(bill):
    invoices()
    return etree.fromstring(bytes(bill.einvoices.get().xml))


def awkward_name():
    name = "Łukasz & Figli <S.r.l.> “€” è\x0b李 " + "…" * 40
    firm = make_customer(
        business_name=name, vat_number="12345679992", sdi_code="abc1234", pec="a@pec.example"
    )
    return make_bill(customer=firm, payment_method="transfer")


def cancelled_credit():
    return cancel_bill(bill=samples.below_zero(), reason="Errore – “grave”", today=date(2026, 8, 9))


def test_every_kind_of_bill_passes_the_sdi_and_the_schema_and_ties_to_its_bill():
    for sample in (*samples.SAMPLES, awkward_name, cancelled_credit):
        sample()
    files = invoices()

    assert rejections([(each.file_name, bytes(each.xml)) for each in files], LATER) == set()
    roots = {each.bill: etree.fromstring(bytes(each.xml)) for each in files}
    for bill, root in roots.items():
        sign = -1 if root.findtext(".//TipoDocumento") == "TD04" else 1
        base, vat = (
            sum(number(each, tag) for each in root.iter("DatiRiepilogo"))
            for tag in ("ImponibileImporto", "Imposta")
        )
        assert (sign * base, sign * vat) == (bill.before_vat + bill.canone, bill.vat)
        assert number(root, ".//ImportoTotaleDocumento") == base + vat >= 0

    schema = etree.XMLSchema(file=str(shared("schemas/fatturapa/Schema_VFPR12_v1.2.3.local.xsd")))
    for root in roots.values():
        schema.assertValid(root)


def test_the_checks_do_catch_a_faulty_file():
    make_bill()
    [invoice] = invoices()
    name, xml = invoice.file_name, bytes(invoice.xml)

    def after(old, new):
        return rejections([(name, xml.replace(old, new, 1))], LATER)

    assert after(b"<PrezzoTotale>", b"<PrezzoTotale>1") == {"00422", "00423"}
    assert after(b"<Imposta>", b"<Imposta>1") == {"00421"}
    assert after(b"10.00</Ali", b"0.00</Ali") == {"00400", "00419", "00422", "00443"}
    assert after(b"H501S", b"H501X") == {"00306"}
    assert rejections([(name, xml)] * 2, date(2026, 8, 4)) == {"00002", "00403", "00404"}


def test_the_document_type_follows_the_sign():
    note = cancelled_credit()
    credit_note = samples.credit_note()

    bills = (note.cancels, note, credit_note.cancels, credit_note)
    assert [invoice_of(each).findtext(".//TipoDocumento") for each in bills] == [
        "TD04",
        "TD05",
        "TD01",
        "TD04",
    ]
    assert (
        invoice_of(credit_note).findtext(".//DatiFattureCollegate/IdDocumento") == credit_note.cancels.number
    )


def test_the_canone_has_its_own_natura_and_the_payment_is_net_of_credit(settings):
    settings.EINVOICE_CANONE_NATURA = "N1"
    bill = samples.bonus_canone_and_credit()
    root = invoice_of(bill)

    assert root.xpath("//DatiRiepilogo[Natura='N1']/ImponibileImporto/text()") == ["9.00"]
    assert number(root, ".//ImportoTotaleDocumento") - number(root, ".//ImportoPagamento") == bill.credit_used
    assert set(root.xpath("//CodiceArticolo[CodiceTipo='POD']/CodiceValore/text()")) == {
        bill.contract.point.code
    }


def test_names_stay_text_within_latin_1():
    root = invoice_of(awkward_name())

    assert root.findtext(".//CessionarioCommittente//Denominazione").startswith(
        'Lukasz & Figli <S.r.l.> "EUR" è Li'
    )
    assert (root.findtext(".//CodiceDestinatario"), root.find(".//PECDestinatario")) == ("ABC1234", None)
