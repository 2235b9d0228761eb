from billing.models.bill import Bill, BillLine, LineFormula, NumberSeries
from billing.models.instalment import Instalment
from billing.models.items import Adjustment, BonusEntitlement, CanoneCharge
from billing.models.ledger import LedgerEntry, OpenBill
from billing.models.month import BilledMonth, RateSheet, RicalcoloMark
from billing.models.run import BillRun, Hold, RunChunk

__all__ = [
    "Adjustment",
    "Bill",
    "BillLine",
    "BillRun",
    "BilledMonth",
    "BonusEntitlement",
    "CanoneCharge",
    "Hold",
    "Instalment",
    "LedgerEntry",
    "LineFormula",
    "NumberSeries",
    "OpenBill",
    "RateSheet",
    "RicalcoloMark",
    "RunChunk",
]
