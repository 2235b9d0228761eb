"""Debit files in the CBI and pain.008 formats, written as a stream. Nothing here touches the database."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any, NamedTuple

from lxml import etree
from text_unidecode import unidecode

_CBI = "urn:CBI:xsd:CBISDDReqLogMsg.00.01.01"
_CBI_WRAPPER = "urn:CBI:xsd:CBIBdySDDReq.00.01.01"
_PAIN_008 = "urn:iso:std:iso:20022:tech:xsd:pain.008.001.08"
_OUTSIDE_THE_CHARACTER_SET = re.compile(r"[^A-Za-z0-9/\-?:().,'+]+")

# A tag, or a path of tags, with its text or its children. What is empty is left out.
Tree = Mapping[str, "str | Tree | None"]


class Creditor(NamedTuple):
    name: str
    iban: str
    bic: str
    creditor_id: str
    cuc: str


class Address(NamedTuple):
    street: str
    postcode: str
    city: str


class Instruction(NamedTuple):
    reference: str
    amount: Decimal
    mandate_reference: str
    signed_date: date
    name: str
    iban: str
    bic: str
    address: Address | None
    text: str


class Batch(NamedTuple):
    id: str
    collection_date: date
    sequence: str
    instructions: Sequence[Instruction]

    @property
    def total(self) -> Decimal:
        return sum((each.amount for each in self.instructions), Decimal(0))


class Message(NamedTuple):
    id: str
    created_at: datetime
    creditor: Creditor
    batches: Sequence[Batch]

    @property
    def debits(self) -> int:
        return sum(len(each.instructions) for each in self.batches)

    @property
    def total(self) -> Decimal:
        return sum((each.total for each in self.batches), Decimal(0))


def sepa_text(text: str, longest: int) -> str:
    latin = text if text.isascii() else unidecode(text).replace("[?]", "")
    return _OUTSIDE_THE_CHARACTER_SET.sub(" ", latin.replace("&", "+")).strip()[:longest].rstrip()


def write_pain_008(message: Message, out: IO[bytes]) -> None:
    with _document(out, _PAIN_008, "Document") as writer, writer.element("CstmrDrctDbtInitn"):
        _write_message(writer, message, is_cbi=False)


def write_cbi(message: Message, out: IO[bytes]) -> None:
    with _document(out, _CBI, "CBISDDReqLogMsg") as writer:
        _write_message(writer, message, is_cbi=True)


def write_wrapped_cbi(message: Message, out: IO[bytes]) -> None:
    with _document(out, _CBI_WRAPPER, "CBIBdySDDReq", LMSG=_CBI) as writer:
        writer.write({"PhyMsgInf": {"PhyMsgTpCd": "INC-SDDC-01", "NbOfLogMsg": "1"}})
        # The message's own tag is in the wrapper's namespace, and its children are not.
        with writer.element("CBIEnvelSDDReqLogMsg"), writer.element("CBISDDReqLogMsg"):
            _write_message(_Writer(writer.stream, _CBI), message, is_cbi=True)


class _Writer(NamedTuple):
    stream: Any
    namespace: str

    def element(self, tag: str) -> Any:
        return self.stream.element(
            f"{{{self.namespace}}}{tag}", {"Ccy": "EUR"} if tag == "InstdAmt" else None
        )

    def write(self, tree: Tree) -> None:
        for path, content in tree.items():
            if content:
                self._write(path, content)

    def _write(self, path: str, content: "str | Tree") -> None:
        tag, _, rest = path.partition("/")
        with self.element(tag):
            if rest:
                self._write(rest, content)
            elif isinstance(content, str):
                self.stream.write(content)
            else:
                self.write(content)


@contextmanager
def _document(out: IO[bytes], namespace: str, root: str, **prefixes: str) -> Iterator[_Writer]:
    namespaces: Any = {None: namespace, **prefixes}
    with etree.xmlfile(out, encoding="UTF-8") as stream:
        stream.write_declaration()
        with stream.element(f"{{{namespace}}}{root}", nsmap=namespaces):
            yield _Writer(stream, namespace)


def _write_message(writer: _Writer, message: Message, *, is_cbi: bool) -> None:
    creditor = message.creditor
    header: Tree = {
        "MsgId": message.id,
        "CreDtTm": message.created_at.isoformat(timespec="seconds"),
        "NbOfTxs": str(message.debits),
        "CtrlSum": f"{message.total:.2f}",
        "InitgPty": {
            "Nm": sepa_text(creditor.name, 70),
            "Id/OrgId/Othr": {"Id": creditor.cuc, "Issr": "CBI"} if is_cbi else None,
        },
    }
    writer.write({"GrpHdr": header})
    for batch in message.batches:
        with writer.element("PmtInf"):
            writer.write(_batch_header(batch, creditor, is_cbi=is_cbi))
            for instruction in batch.instructions:
                writer.stream.write("\n")
                writer.write({"DrctDbtTxInf": _debit(instruction, is_cbi=is_cbi)})


def _batch_header(batch: Batch, creditor: Creditor, *, is_cbi: bool) -> Tree:
    abi = creditor.iban[5:10]
    return {
        "PmtInfId": batch.id,
        "PmtMtd": "DD",
        "NbOfTxs": None if is_cbi else str(len(batch.instructions)),
        "CtrlSum": None if is_cbi else f"{batch.total:.2f}",
        "PmtTpInf": {"SvcLvl/Cd": "SEPA", "LclInstrm/Cd": "CORE", "SeqTp": batch.sequence},
        "ReqdColltnDt": batch.collection_date.isoformat(),
        "Cdtr/Nm": sepa_text(creditor.name, 70),
        "CdtrAcct/Id/IBAN": creditor.iban,
        "CdtrAgt/FinInstnId": {"ClrSysMmbId/MmbId": abi} if is_cbi else _bank(creditor.bic),
        "ChrgBr": "SLEV",
        "CdtrSchmeId/Id/PrvtId/Othr": {
            "Id": creditor.creditor_id,
            "SchmeNm/Prtry": None if is_cbi else "SEPA",
        },
    }


def _debit(debit: Instruction, *, is_cbi: bool) -> Tree:
    return {
        "PmtId": {"InstrId": debit.reference, "EndToEndId": debit.reference},
        "InstdAmt": f"{debit.amount:.2f}",
        "DrctDbtTx/MndtRltdInf": {
            "MndtId": debit.mandate_reference,
            "DtOfSgntr": debit.signed_date.isoformat(),
        },
        "DbtrAgt/FinInstnId": None if is_cbi and not debit.bic else _bank(debit.bic),
        "Dbtr": {
            "Nm": sepa_text(debit.name, 70),
            "PstlAdr": _address(debit.address) if debit.address else None,
        },
        "DbtrAcct/Id/IBAN": debit.iban,
        "RmtInf/Ustrd": sepa_text(debit.text, 140),
    }


def _bank(bic: str) -> Tree:
    return {"BICFI": bic} if bic else {"Othr/Id": "NOTPROVIDED"}


def _address(address: Address) -> Tree:
    return {
        "StrtNm": sepa_text(address.street, 70),
        "PstCd": sepa_text(address.postcode, 16),
        "TwnNm": sepa_text(address.city, 35),
        "Ctry": "IT",
    }
