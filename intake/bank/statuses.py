"""pain.002 and the CBI status report, which share their layout."""

from collections.abc import Iterator, Sequence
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
    """Single debits come before their batch and their file, so that each keeps its own reason.

    One that gives no reason, in a batch or a file refused whole, is left to that refusal and its reason.
    """
    for group in root.all("OrgnlGrpInfAndSts"):
        of_file = Status(
            message_id=required_at(group, "OrgnlMsgId").parse(".", str),
            batch="",
            reference="",
            is_rejection=False,
            reason_code="",
            report_date=day_at(group, "../GrpHdr/CreDtTm"),
        )
        file_verdict = _verdict(of_file, group, node_at(group, "GrpSts"))
        for batch in each_at(group, "../OrgnlPmtInfAndSts"):
            of_batch = replace(of_file, batch=required_at(batch, "OrgnlPmtInfId").parse(".", str))
            batch_verdict = _verdict(of_batch, batch, node_at(batch, "PmtInfSts"), file_verdict)
            for debit in each_at(batch, "TxInfAndSts"):
                reference = required_at(debit, "OrgnlEndToEndId", "OrgnlInstrId").parse(".", str)
                code = node_at(debit, "TxSts", "../PmtInfSts") or node_at(group, "GrpSts")
                of_debit = replace(of_batch, reference=reference)
                yield from _verdict(of_debit, debit, code, batch_verdict + file_verdict)
            yield from batch_verdict
        yield from file_verdict


def _verdict(status: Status, node: Node, code: Node | None, around: Sequence[Status] = ()) -> list[Status]:
    """Empty unless it is final, and adds something to the verdicts `around` it."""
    if not code or (verdict := code.parse(".", _CODES)) not in _FINAL:
        return []
    reason = text_at(node, "StsRsnInf/Rsn/Cd", "StsRsnInf/Rsn/Prtry").upper()
    if verdict == _REJECTED and not reason and any(each.is_rejection for each in around):
        return []
    return [replace(status, is_rejection=verdict == _REJECTED, reason_code=reason)]
