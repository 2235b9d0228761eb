"""Creditor and debtors as a bank file needs them. One value that a bank would refuse sinks a whole file."""

import re
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Mandate
from billing.payments.debits.sepa_xml import Address, Creditor, Instruction, sepa_text
from billing.payments.debts import Debt
from billing.payments.models import DebitFile
from intake.codes import InvalidCode, clean_bic, clean_creditor_id, clean_iban
from offers.models import Supplier

# For an account in SEPA but outside the European Economic Area, the bank wants the debtor's address.
_OUTSIDE_THE_EEA = frozenset({"AD", "AL", "CH", "GB", "GI", "MC", "MD", "ME", "MK", "RS", "SM", "VA"})
_REFERENCE = re.compile(r"[A-Za-z0-9/\-?:().,'+ ]{1,35}")


class Unusable(Exception):
    """The text never holds an IBAN."""


def creditor_of(supplier: Supplier, file_format: str) -> Creditor:
    if supplier.has_example_details and not settings.ALLOW_EXAMPLE_VALUES:
        raise Unusable(_("The supplier's bank details are examples."))
    try:
        iban, creditor_id = clean_iban(supplier.iban), clean_creditor_id(supplier.creditor_id)
    except InvalidCode:
        raise Unusable(_("The supplier's IBAN or creditor identifier is not valid.")) from None
    if file_format == DebitFile.Format.CBI and not (supplier.cuc and iban.startswith("IT")):
        raise Unusable(_("A CBI file needs the supplier's CUC code and an Italian account."))
    return Creditor(supplier.name, iban, _bic(supplier.bic), creditor_id, supplier.cuc)


def debtors(mandate_ids: Collection[int]) -> dict[int, Any]:
    """Named rows, which cost a fraction of what model instances do."""
    rows = Mandate.objects.filter(pk__among=mandate_ids).values_list(
        *("id", "reference", "creditor_id", "holder_name", "iban", "bic", "signed_at", "last_presented_date"),
        *("customer__street", "customer__postcode", "customer__city"),
        named=True,
    )
    return {row.id: row for row in rows}


def instruction_for(debt: Debt, amount: Decimal, debtor: Any, creditor: Creditor) -> Instruction:
    try:
        iban = clean_iban(debtor.iban)
    except InvalidCode:
        raise Unusable(_("The mandate's IBAN is not valid.")) from None
    if not sepa_text(debtor.holder_name, 70):
        raise Unusable(_("The account holder's name has no letters that a bank file can carry."))
    if not _REFERENCE.fullmatch(debtor.reference):
        raise Unusable(_("The mandate's reference has characters that a bank file cannot carry."))
    if debtor.creditor_id != creditor.creditor_id:
        raise Unusable(_("The mandate was given to another creditor."))
    address = Address(debtor.customer__street, debtor.customer__postcode, debtor.customer__city)
    return Instruction(
        reference=f"{debt.number}-{len(debt.debits) + 1}",
        amount=amount,
        mandate_reference=debtor.reference,
        signed_date=timezone.localdate(debtor.signed_at),
        name=debtor.holder_name,
        iban=iban,
        bic=_bic(debtor.bic),
        address=address if iban[:2] in _OUTSIDE_THE_EEA else None,
        text=f"Bolletta {debt.number}",
    )


def _bic(typed: str) -> str:
    """The IBAN is enough, so a bad BIC is dropped."""
    try:
        return clean_bic(typed) if typed else ""
    except InvalidCode:
        return ""
