"""camt.053 and camt.054. Entries that are not booked yet are left out."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from intake.bank.paths import day_at, each_at, node_at, required_at, text_at
from intake.bank.values import Movement
from intake.errors import gettext_noop, read_each
from intake.records import Choices, fold
from intake.safe_xml import Node

_SIGNS = Choices({"CRDT": (), "DBIT": ()})
_DETAIL_AMOUNTS = ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt")
_TEXTS = ("RmtInf/Ustrd", "RmtInf/Strd/CdtrRefInf/Ref", "RmtInf/Strd/AddtlRmtInf", "AddtlTxInf")
_TOO_LARGE = 10**12


def read_movements(root: Node) -> list[Movement]:
    # Two equal transfers on one day are told apart by their order.
    seen: Counter[str] = Counter()
    movements = []
    for of_entry in read_each(root.all("Ntry"), lambda entry: list(_movements_in(entry))):
        for movement in of_entry:
            seen[movement.identity] += 1
            identity = f"{movement.identity}|{seen[movement.identity]}"
            movements.append(replace(movement, identity=hashlib.sha256(identity.encode()).hexdigest()))
    return movements


def _movements_in(entry: Node) -> Iterator[Movement]:
    if required_at(entry, "Sts/Cd", "Sts/Prtry", "Sts").parse(".", str.upper) != "BOOK":
        return
    details = each_at(entry, "NtryDtls/TxDtls")
    if len(details) > 1 and all(node_at(each, *_DETAIL_AMOUNTS) for each in details):
        for detail in details:
            yield _movement(entry, detail, required_at(detail, *_DETAIL_AMOUNTS))
    else:
        is_single = len(details) == 1 and text_at(entry, "NtryDtls/Btch/NbOfTxs") in ("", "1")
        yield _movement(entry, details[0] if is_single else entry, required_at(entry, "Amt"))


def _movement(entry: Node, detail: Node, amount: Node) -> Movement:
    """`detail` is the entry itself when it has no details to go by."""
    account = text_at(entry, "../Acct/Id/IBAN", "../Acct/Id/Othr/Id").replace(" ", "").upper()
    booking_date = day_at(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm")
    direction = (node_at(detail, "CdtDbtInd") or required_at(entry, "CdtDbtInd")).parse(".", _SIGNS)
    signed = _cents(amount) * (1 if direction == "CRDT" else -1)
    texts = [each.text(".") for path in _TEXTS for each in each_at(detail, path)]
    text = " ".join(" ".join(texts).split()) or text_at(entry, "AddtlNtryInf")
    payer = text_at(detail, "RltdPties/Dbtr/Nm", "RltdPties/Dbtr/Pty/Nm")
    reference = text_at(detail, "Refs/EndToEndId").replace("NOTPROVIDED", "")
    bank_reference = text_at(detail, "Refs/AcctSvcrRef") or text_at(entry, "AcctSvcrRef")
    family = "BkTxCd/Domn/Fmly"
    return Movement(
        account=account,
        booking_date=booking_date,
        amount=signed,
        currency=amount.parse("@Ccy", str.upper),
        identity=f"{account}|{booking_date}|{signed}|{bank_reference}|{reference}|{fold(payer + text)}",
        reference=reference,
        batch=text_at(detail, "Refs/PmtInfId") or text_at(entry, "NtryDtls/Btch/PmtInfId"),
        message_id=text_at(detail, "Refs/MsgId") or text_at(entry, "NtryDtls/Btch/MsgId"),
        is_direct_debit=text_at(entry, f"{family}/Cd") == "IDDT",
        is_reversal=bool(node_at(detail, "RtrInf"))
        or text_at(entry, "RvslInd").lower() in ("true", "1")
        or text_at(entry, f"{family}/SubFmlyCd") == "UPDD",
        reason_code=text_at(detail, "RtrInf/Rsn/Cd", "RtrInf/Rsn/Prtry").upper(),
        payer=payer,
        text=text,
    )


def _cents(amount: Node) -> Decimal:
    value = amount.quantity(".")
    if value >= _TOO_LARGE or (value != round(value, 2) and amount.text("@Ccy").upper() == "EUR"):
        raise amount.refusal(
            ".", gettext_noop("“%(value)s” is not an amount in euros and cents"), value=amount.text(".")
        )
    return round(value, 2)
