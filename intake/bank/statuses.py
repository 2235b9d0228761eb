"""pain.002 and the CBI status report, which share their layout."""

from collections.abc import Iterator
from dataclasses import replace

from intake.bank.paths import day_at, each_at, node_at, required_at, text_at
from intake.bank.values import Status
from intake.records import Choices
from intake.safe_xml import Node

_REJECTED = "RJCT"
_FINAL = (_REJECTED, "ACSC", "ACCC")
_ACKNOWLEDGEMENTS = ("ACCP", "ACFC", "ACSP", "ACTC", "ACWC", "ACWP", "PART", "PATC", "PDNG", "RCVD")
_CODES = Choices(dict.fromkeys((*_FINAL, *_ACKNOWLEDGEMENTS), ()))


def read_statuses(root: Node) -> Iterator[Status]:
    """Single debits come before their batch and their file, so that each keeps its own reason."""
    for group in root.all("OrgnlGrpInfAndSts"):
        of_file = Status(
            message_id=required_at(group, "OrgnlMsgId").parse(".", str),
            batch="",
            reference="",
            is_rejection=False,
            reason_code="",
            report_date=day_at(group, "../GrpHdr/CreDtTm"),
        )
        for batch in each_at(group, "../OrgnlPmtInfAndSts"):
            of_batch = replace(of_file, batch=required_at(batch, "OrgnlPmtInfId").parse(".", str))
            for debit in each_at(batch, "TxInfAndSts"):
                reference = required_at(debit, "OrgnlEndToEndId", "OrgnlInstrId").parse(".", str)
                code = node_at(debit, "TxSts", "../PmtInfSts") or node_at(group, "GrpSts")
                yield from _if_final(replace(of_batch, reference=reference), debit, code)
            yield from _if_final(of_batch, batch, node_at(batch, "PmtInfSts"))
        yield from _if_final(of_file, group, node_at(group, "GrpSts"))


def _if_final(status: Status, node: Node, code: Node | None) -> Iterator[Status]:
    if code and (verdict := code.parse(".", _CODES)) in _FINAL:
        reason = text_at(node, "StsRsnInf/Rsn/Cd", "StsRsnInf/Rsn/Prtry")
        yield replace(status, is_rejection=verdict == _REJECTED, reason_code=reason.upper())
