"""One bill as a FatturaPA file."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils import translation
from lxml import etree
from text_unidecode import unidecode

from billing.documents.content.charges import total_of
from billing.documents.content.parties import Buyer, Parties, Seller
from billing.models import Bill
from billing.stored_lines import BilledLine
from foundation.addresses import Address
from foundation.formatting import period
from offers.line_names import line_name
from offers.models import PaymentMethod
from pricing.lines import Formula, Group, Line, Totals, Unit, single_line
from pricing.money import NO_EUROS

NAMESPACE = "http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2"
MOST_LINES = 9999

_FORMAT = "FPR12"
_NO_RECIPIENT_CODE = "0000000"  # the SdI then uses the PEC, or the customer's own tax area
_PAYMENT_CODES = {
    PaymentMethod.DIRECT_DEBIT: "MP19",
    PaymentMethod.CARD: "MP08",
    PaymentMethod.TRANSFER: "MP05",
}
_UNITS = {
    Unit.MONTH: "mesi",
    Unit.DAY: "giorni",
    Unit.KW_MONTH: "kW-mese",
    Unit.KW_DAY: "kW-giorno",
    Unit.EACH: "",
}
_CANONE = "Canone di abbonamento alla televisione per uso privato"
_BEYOND_LATIN_1 = re.compile(r"[^\x00-\xff]")
_UNPRINTABLE = re.compile(r"[\x00-\x20\x7f-\xa0]+")

# An element is its name with its text or its children. One with neither is left out.
Node = tuple[str, Any]


def write_invoice(bill: Bill, parties: Parties, lines: Sequence[BilledLine], *, progressive: str) -> bytes:
    root = etree.Element(f"{{{NAMESPACE}}}FatturaElettronica", nsmap={"p": NAMESPACE}, versione=_FORMAT)
    with translation.override("it"):
        _append(root, "FatturaElettronicaHeader", _header(parties, progressive))
        _append(root, "FatturaElettronicaBody", _body(bill, parties, lines or [_nothing_owed(bill)]))
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8")


def document_type(kind: str, charged: Decimal) -> str:
    """By the sign of the total with the canone: whatever gives money back is a nota di credito."""
    if kind == Bill.Kind.CREDIT_NOTE:
        return "TD05" if charged > 0 else "TD04"
    return "TD04" if charged < 0 else "TD01"


def _header(parties: Parties, progressive: str) -> list[Node]:
    customer = parties.customer
    recipient = customer.sdi_code.upper() or _NO_RECIPIENT_CODE
    transmission = [
        ("IdTrasmittente", _tax_id(parties.supplier.vat_number)),
        ("ProgressivoInvio", progressive),
        ("FormatoTrasmissione", _FORMAT),
        ("CodiceDestinatario", recipient),
        ("PECDestinatario", customer.pec if recipient == _NO_RECIPIENT_CODE else ""),
    ]
    return [
        ("DatiTrasmissione", transmission),
        ("CedentePrestatore", _seller(parties.supplier)),
        ("CessionarioCommittente", _buyer(customer)),
    ]


def _seller(supplier: Seller) -> list[Node]:
    identity = [
        ("IdFiscaleIVA", _tax_id(supplier.vat_number)),
        ("Anagrafica", [("Denominazione", _latin(supplier.name, 80))]),
        ("RegimeFiscale", settings.EINVOICE_TAX_REGIME),
    ]
    return [("DatiAnagrafici", identity), ("Sede", _address(supplier))]


def _buyer(customer: Buyer) -> list[Node]:
    name = [("Nome", _latin(customer.first_name, 60)), ("Cognome", _latin(customer.last_name, 60))]
    if customer.business_name or not all(text for _, text in name):
        name = [("Denominazione", _latin(customer.name, 80))]
    identity = [
        ("IdFiscaleIVA", customer.vat_number and _tax_id(customer.vat_number)),
        ("CodiceFiscale", customer.tax_code),
        ("Anagrafica", name),
    ]
    return [("DatiAnagrafici", identity), ("Sede", _address(customer))]


def _tax_id(vat_number: str) -> list[Node]:
    return [("IdPaese", "IT"), ("IdCodice", vat_number)]


def _address(place: Address) -> list[Node]:
    return [
        ("Indirizzo", _latin(place.street, 60)),
        ("CAP", place.postcode),
        ("Comune", _latin(place.city, 60)),
        ("Provincia", place.province),
        ("Nazione", "IT"),
    ]


def _body(bill: Bill, parties: Parties, lines: Sequence[BilledLine]) -> list[Node]:
    charged = bill.total + bill.canone
    kind = document_type(bill.kind, charged)
    if kind == "TD04":  # its amounts are written as positive
        lines = [each._replace(line=each.line.reversed()) for each in lines]
    document = [
        ("TipoDocumento", kind),
        ("Divisa", "EUR"),
        ("Data", bill.issue_date.isoformat()),
        ("Numero", bill.number),
        ("ImportoTotaleDocumento", f"{abs(charged):.2f}"),
        *(("Causale", _latin(reason, 200)) for reason in _reasons(bill, parties)),
    ]
    cancelled = bill.cancels
    linked = cancelled and [("IdDocumento", cancelled.number), ("Data", cancelled.issue_date.isoformat())]
    goods = [
        *(("DettaglioLinee", _line(number, each, parties)) for number, each in enumerate(lines, start=1)),
        *(("DatiRiepilogo", summary) for summary in _summaries([each.line for each in lines])),
    ]
    return [
        ("DatiGenerali", [("DatiGeneraliDocumento", document), ("DatiFattureCollegate", linked)]),
        ("DatiBeniServizi", goods),
        ("DatiPagamento", _payment(bill, parties) if kind == "TD01" and bill.amount_due else None),
    ]


def _reasons(bill: Bill, parties: Parties) -> Iterator[str]:
    point = parties.point
    if bill.rests_on_example or parties.supplier.has_example_details:
        yield "Documento di esempio, da non trasmettere"
    yield f"{bill.get_kind_display()}, {point.code_name} {point.code}, periodo {period(*bill.period)}"
    yield f"Fornitura in {point.street}, {point.postcode} {point.city} ({point.province})"
    yield bill.notes.get("reason", "")


def _line(number: int, billed: BilledLine, parties: Parties) -> list[Node]:
    line, point = billed.line, parties.point
    name = _CANONE if line.group is Group.CANONE else line_name(line.code, line.label, line.band)
    # A quantity cannot be negative, so a reversal has the sign on its price.
    price = -line.unit_price if line.quantity < 0 else line.unit_price
    return [
        ("NumeroLinea", str(number)),
        ("CodiceArticolo", [("CodiceTipo", point.code_name), ("CodiceValore", point.code)]),
        ("Descrizione", _latin(f"Ricalcolo: {name}" if billed.is_ricalcolo else name, 1000) or line.code),
        ("Quantita", f"{abs(line.quantity):.6f}"),
        ("UnitaMisura", _UNITS.get(line.unit, line.unit.value)),
        ("DataInizioPeriodo", line.period.start.isoformat()),
        ("DataFinePeriodo", line.period.last_day.isoformat()),
        ("PrezzoUnitario", f"{price:.8f}"),
        ("PrezzoTotale", f"{line.amount:.2f}"),
        ("AliquotaIVA", _percent(line.vat_rate)),
        ("Natura", _natura(line)),
    ]


def _summaries(lines: list[Line]) -> Iterator[list[Node]]:
    for rate, base, vat in Totals.of(line for line in lines if line.vat_rate).vat_entries:
        yield [
            ("AliquotaIVA", _percent(rate)),
            ("ImponibileImporto", f"{base:.2f}"),
            ("Imposta", f"{vat:.2f}"),
        ]
    for natura in sorted({_natura(line) for line in lines} - {""}):
        base = total_of(line for line in lines if _natura(line) == natura)
        yield [
            ("AliquotaIVA", "0.00"),
            ("Natura", natura),
            ("ImponibileImporto", f"{base:.2f}"),
            ("Imposta", "0.00"),
        ]


def _payment(bill: Bill, parties: Parties) -> list[Node]:
    method = PaymentMethod(bill.payment_method)
    if method is PaymentMethod.DIRECT_DEBIT and not parties.mandate:
        method = PaymentMethod.TRANSFER
    details = [
        ("ModalitaPagamento", _PAYMENT_CODES[method]),
        ("DataScadenzaPagamento", bill.due_date.isoformat()),
        ("ImportoPagamento", f"{bill.amount_due:.2f}"),
        ("IBAN", parties.supplier.iban if method is PaymentMethod.TRANSFER else ""),
    ]
    return [("CondizioniPagamento", "TP02"), ("DettaglioPagamento", details)]  # TP02: in one payment


def _nothing_owed(bill: Bill) -> BilledLine:
    """A closing bill can have no lines, and the schema wants one."""
    line = single_line(
        code="nothing_owed",
        label="Chiusura della fornitura, nessun importo dovuto",
        group=Group.OTHER,
        period=bill.period,
        amount=NO_EUROS,
        vat_rate=None,
        formula=Formula(""),
    )
    return BilledLine(None, False, line)


def _natura(line: Line) -> str:
    if line.vat_rate:
        return ""
    is_canone = line.group is Group.CANONE
    return settings.EINVOICE_CANONE_NATURA if is_canone else settings.EINVOICE_OUTSIDE_VAT_NATURA


def _percent(rate: Decimal | None) -> str:
    return f"{(rate or 0) * 100:.2f}"


def _latin(text: str, longest: int) -> str:
    """The schema takes only Latin-1: accents stay, and the rest is transliterated."""
    text = _BEYOND_LATIN_1.sub(lambda found: unidecode(found[0]), unicodedata.normalize("NFC", text))
    return _UNPRINTABLE.sub(" ", text).strip()[:longest].strip()


def _append(parent: etree._Element, name: str, content: Any) -> None:
    if not content:
        return
    element = etree.SubElement(parent, name)
    if isinstance(content, str):
        element.text = content
    else:
        for child in content:
            _append(element, *child)
