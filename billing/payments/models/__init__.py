from billing.payments.models.arrears import (
    ContractInCredit,
    FormalNotice,
    InstalmentPlan,
    Receivable,
    ReferenceRate,
    Reminder,
)
from billing.payments.models.bank import BankFile, BankMovement
from billing.payments.models.cards import CardPayment, CardSetup
from billing.payments.models.debits import Debit, DebitFile

__all__ = [
    "BankFile",
    "BankMovement",
    "CardPayment",
    "CardSetup",
    "ContractInCredit",
    "Debit",
    "DebitFile",
    "FormalNotice",
    "InstalmentPlan",
    "Receivable",
    "ReferenceRate",
    "Reminder",
]
