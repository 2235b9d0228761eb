"""The SdI's checks beyond the schema, written from its specification and sharing nothing with the writer."""

import re
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from lxml import etree
from stdnum.it import codicefiscale, iva

CENT = Decimal("0.01")


def number(element, path):
    return Decimal(element.findtext(path))


def rejections(files, received):
    """The error codes that (name, content) pairs would get, arriving in that order on that day."""
    codes, names, invoices = set(), set(), set()
    for name, content in files:
        root = etree.fromstring(content)
        document = root.find(".//DatiGeneraliDocumento")
        identity = (
            root.findtext(".//CedentePrestatore//IdCodice"),
            document.findtext("Data")[:4],
            document.findtext("Numero"),
            document.findtext("TipoDocumento") == "TD04",
        )
        failed = {
            "00001": not re.fullmatch(r"IT[0-9]{11}_[A-Za-z0-9]{1,5}\.xml", name),
            "00002": name in names,
            "00003": len(content) > 5_000_000,
            "00404": identity in invoices,
            **_header(root),
            **_document(root, document, received),
            **_lines(root),
            **_summaries(root),
        }
        codes |= {code for code, has_failed in failed.items() if has_failed}
        names.add(name)
        invoices.add(identity)
    return codes


def _header(root):
    vat, code = (root.findtext(f".//CessionarioCommittente//{tag}") for tag in ("IdCodice", "CodiceFiscale"))
    version = root.findtext(".//FormatoTrasmissione")
    # 00324, that the two belong to one taxpayer, needs the tax register.
    return {
        "00417": not (vat or code),
        "00305": vat and not iva.is_valid(vat),
        "00306": code and not codicefiscale.is_valid(code),
        "00427": len(root.findtext(".//CodiceDestinatario")) != {"FPR12": 7, "FPA12": 6}[version],
        "00428": version != root.get("versione"),
    }


def _document(root, document, received):
    day = document.findtext("Data")
    return {
        "00403": date.fromisoformat(day) > received,
        "00418": any(each.text > day for each in root.iterfind(".//DatiFattureCollegate/Data")),
        "00425": not re.search(r"\d", document.findtext("Numero")),
    }


def _lines(root):
    lines, summaries = root.findall(".//DettaglioLinee"), root.findall(".//DatiRiepilogo")

    def values(elements, tag):
        return {each.findtext(tag) for each in elements}

    return {
        "00400": any(not number(each, "AliquotaIVA") and not each.findtext("Natura") for each in lines),
        "00401": any(number(each, "AliquotaIVA") and each.findtext("Natura") for each in lines),
        "00419": values(lines, "AliquotaIVA") - values(summaries, "AliquotaIVA"),
        "00443": values(lines, "AliquotaIVA") != values(summaries, "AliquotaIVA"),
        "00444": values(lines, "Natura") != values(summaries, "Natura"),
        "00445": values(lines + summaries, "Natura") & {"N2", "N3", "N6"},
        "00424": any(0 < number(each, "AliquotaIVA") < 1 for each in lines + summaries),
        "00423": any(
            abs(number(each, "PrezzoUnitario") * number(each, "Quantita") - number(each, "PrezzoTotale"))
            > CENT
            for each in lines
        ),
    }


def _summaries(root):
    summaries = root.findall(".//DatiRiepilogo")

    def at_rate(tag, amount, rate):
        return sum(number(each, amount) for each in root.iter(tag) if number(each, "AliquotaIVA") == rate)

    def tax_error(each):
        due = number(each, "ImponibileImporto") * number(each, "AliquotaIVA") / 100
        return abs(due.quantize(CENT, ROUND_HALF_UP) - number(each, "Imposta"))

    return {
        "00421": any(tax_error(each) > CENT for each in summaries),
        "00422": any(
            abs(
                at_rate("DatiRiepilogo", "ImponibileImporto", rate)
                - at_rate("DettaglioLinee", "PrezzoTotale", rate)
            )
            > 1
            for rate in {number(each, "AliquotaIVA") for each in summaries}
        ),
        "00429": any(not number(each, "AliquotaIVA") and not each.findtext("Natura") for each in summaries),
        "00430": any(number(each, "AliquotaIVA") and each.findtext("Natura") for each in summaries),
    }
