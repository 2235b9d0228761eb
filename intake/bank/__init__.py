"""Status reports (pain.002, CBI) and statements (camt.053, camt.054), in any version of their schemas."""

from intake.bank.statements import read_movements
from intake.bank.statuses import read_statuses
from intake.bank.values import BankReport, Movement, Status
from intake.errors import UnreadableFile, gettext_noop, read_each
from intake.files import File, unpack
from intake.safe_xml import Node

__all__ = ["BankReport", "Movement", "Status", "read_bank_file"]


def read_bank_file(content: bytes, name: str) -> BankReport:
    """One XML file, or a ZIP of them."""
    reports = read_each(unpack(content, name), _read)
    return BankReport(
        statuses=[each for report in reports for each in report.statuses],
        movements=[each for report in reports for each in report.movements],
    )


def _read(file: File) -> BankReport:
    if file.is_xml:
        root = Node.root_of(file)
        if root.first("OrgnlGrpInfAndSts"):
            return BankReport(statuses=list(read_statuses(root)), movements=[])
        if root.first("BkToCstmrStmt", "BkToCstmrDbtCdtNtfctn"):
            return BankReport(statuses=[], movements=read_movements(root))
    raise UnreadableFile.because(
        file.name, gettext_noop("this is not a pain.002, CBI status, camt.053 or camt.054 XML file")
    )
