from datetime import datetime

from django.utils.translation import gettext as _

from accounts.models import Customer, Mandate
from intake.codes import InvalidCode, Reason, clean_bic, clean_iban

LONGEST_NAME = 140


class UnableToSignMandate(Exception):
    """`field` names the argument at fault. The text never repeats the IBAN, so it is safe to log."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def sign_mandate(
    *, customer: Customer, creditor_id: str, holder_name: str, iban: str, bic: str = "", now: datetime
) -> Mandate:
    """Any account in a SEPA country will do."""
    return Mandate.objects.create(
        customer=customer,
        creditor_id=creditor_id,
        holder_name=_holder(holder_name),
        iban=_iban(iban),
        bic=_bic(bic),
        signed_at=now,
    )


def _holder(typed: str) -> str:
    name = " ".join(typed.split())
    if not name.isprintable() or not any(map(str.isalnum, name)) or len(name) > LONGEST_NAME:
        raise UnableToSignMandate(
            "holder_name", _("Give the account holder's name, in 140 characters or fewer.")
        )
    return name


def _iban(typed: str) -> str:
    try:
        return clean_iban(typed)
    except InvalidCode as error:
        if error.reason == Reason.NOT_SEPA:
            raise UnableToSignMandate("iban", _("This account is in a country outside SEPA.")) from None
        raise UnableToSignMandate(
            "iban", _("This IBAN is not valid: a character is missing or mistyped.")
        ) from None


def _bic(typed: str) -> str:
    try:
        return clean_bic(typed) if typed.strip() else ""
    except InvalidCode:
        raise UnableToSignMandate("bic", _("This BIC is not valid. You can leave it empty.")) from None
