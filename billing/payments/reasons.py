"""Why a debit or a card failed, in the customer's words, and what follows from it."""

from enum import Enum, auto
from typing import NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

# Our own code, for a file that the bank refused as a whole or never received.
FILE_REFUSED = "FILE"
DUPLICATE_CODES = frozenset({"AM05", "DUPL", "DU01", "DU02", "DU03", "DU04", "DU05"})
AUTHENTICATION_REQUIRED = "authentication_required"


class Then(Enum):
    RESEND = auto()  # our fault: it goes into the next file, and the customer is not troubled
    RETRY = auto()
    STOP = auto()  # this bill is left to the customer; later ones are collected
    SUSPEND = auto()


class Reason(NamedTuple):
    words: Promise
    then: Then


_OUR_FAULT = Reason(_("The bank could not process our request."), Then.RESEND)
_WRONG_DETAILS = Reason(_("Your bank does not recognise the account details."), Then.SUSPEND)
_NOT_ALLOWED = Reason(_("The bank account does not accept the direct debit."), Then.SUSPEND)
_NO_MANDATE = Reason(_("Your bank has no valid mandate for this debit."), Then.SUSPEND)
_REGULATORY = Reason(_("Your bank needs more details before it can pay this debit."), Then.SUSPEND)
_NO_FUNDS = Reason(_("There was not enough money in the bank account."), Then.RETRY)
_UNEXPLAINED = _("Your bank refused the payment and gave no reason.")

_DEBIT_REASONS = {
    **dict.fromkeys((FILE_REFUSED, "AG02", "BE05", "FF01", "FF05"), _OUR_FAULT),
    **dict.fromkeys(("AC01", "RC01"), _WRONG_DETAILS),
    **dict.fromkeys(("AC13", "AG01", "SL01"), _NOT_ALLOWED),
    **dict.fromkeys(("MD01", "MD02"), _NO_MANDATE),
    **dict.fromkeys(("RR01", "RR02", "RR03", "RR04"), _REGULATORY),
    "AC04": Reason(_("The bank account is closed."), Then.SUSPEND),
    "AC06": Reason(_("The bank account is blocked."), Then.SUSPEND),
    "AM04": _NO_FUNDS,
    "MD06": Reason(_("The account holder asked the bank for a refund."), Then.STOP),
    "MD07": Reason(_("The bank reports that the account holder has died."), Then.SUSPEND),
    "MS02": Reason(_("The account holder told the bank not to pay."), Then.STOP),
    "MS03": Reason(_UNEXPLAINED, Then.RETRY),
}
_CARD_REASONS = {
    AUTHENTICATION_REQUIRED: Reason(_("Your bank wants you to confirm this payment yourself."), Then.STOP),
    "expired_card": Reason(_("The card has expired."), Then.STOP),
    "insufficient_funds": _NO_FUNDS,
    **dict.fromkeys(
        ("issuer_not_available", "processing_error", "try_again_later"),
        Reason(_("Your bank could not be reached."), Then.RETRY),
    ),
}


def debit_reason(code: str) -> Reason:
    return _DEBIT_REASONS.get(code, Reason(_UNEXPLAINED, Then.STOP))


def card_reason(code: str) -> Reason:
    """A card reported lost or stolen gets the plain words too, as the gateway advises."""
    return _CARD_REASONS.get(code, Reason(_("The card was declined."), Then.STOP))
