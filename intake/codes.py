"""Supply, tax and bank codes as people type them. Each `clean_*` returns the form to store."""

import re
from collections.abc import Callable
from enum import StrEnum

from stdnum import bic, exceptions, iban
from stdnum.eu import at_02
from stdnum.it import codicefiscale, iva

from intake.errors import BadValue, gettext_noop

# The IBAN prefixes in the European Payments Council's list of SEPA countries.
SEPA_COUNTRIES = frozenset(
    re.findall(
        r"\w+",
        "AD AL AT BE BG CH CY CZ DE DK EE ES FI FR GB GI GR HR HU IE IS IT LI LT LU LV MC MD ME MK MT "
        "NL NO PL PT RO RS SE SI SK SM VA",
    )
)
POD_LENGTH = 14
PDR_LENGTH = 14
ITALIAN_IBAN_LENGTH = 27
ITALIAN_CREDITOR_ID_LENGTH = 23


class Reason(StrEnum):
    LENGTH = "length"
    FORMAT = "format"
    CHECKSUM = "checksum"
    NOT_SEPA = "not_sepa"


_MESSAGES = {
    Reason.LENGTH: gettext_noop("“%(value)s” is not a valid %(kind)s: it has too few or too many characters"),
    Reason.FORMAT: gettext_noop("“%(value)s” is not a valid %(kind)s: look for a letter in place of a digit"),
    Reason.CHECKSUM: gettext_noop("“%(value)s” is not a valid %(kind)s: a character is mistyped"),
    Reason.NOT_SEPA: gettext_noop("the %(kind)s “%(value)s” is from a country outside SEPA"),
}


class InvalidCode(BadValue):
    """`reason` is stable, so that a form can choose its own words."""

    def __init__(self, kind: str, value: str, reason: Reason) -> None:
        super().__init__(_MESSAGES[reason], kind=kind, value=value)
        self.reason = reason


def clean_pod(typed: str) -> str:
    """The 14 characters that identify the point; some bills print a 15th."""
    code = _compact(typed)
    if len(code) not in (POD_LENGTH, POD_LENGTH + 1):
        raise InvalidCode("POD", typed, Reason.LENGTH)
    if not re.fullmatch(r"IT[0-9]{3}E[0-9A-Z]{8,9}", code):
        raise InvalidCode("POD", typed, Reason.FORMAT)
    return code[:POD_LENGTH]


def clean_pdr(typed: str) -> str:
    """A PDR has no check digit, so a short one is refused rather than padded with zeros."""
    code = _compact(typed)
    if not re.fullmatch(r"[0-9]*", code):
        raise InvalidCode("PDR", typed, Reason.FORMAT)
    if len(code) != PDR_LENGTH:
        raise InvalidCode("PDR", typed, Reason.LENGTH)
    return code


def clean_supply_code(typed: str) -> str:
    """A POD or a PDR, whichever it looks like."""
    return clean_pod(typed) if _compact(typed)[:1].isalpha() else clean_pdr(typed)


def clean_exported_supply_code(cell: str) -> str:
    """A POD or a PDR from a spreadsheet, which takes a PDR for a number and drops its leading zeros."""
    return clean_supply_code(cell.zfill(PDR_LENGTH) if re.fullmatch(r"[1-9][0-9]{10,12}", cell) else cell)


def clean_codice_fiscale(typed: str) -> str:
    """A person's 16 characters (omocodia included) or a company's 11 digits."""
    return _validated("codice fiscale", typed, codicefiscale.validate)


def clean_partita_iva(typed: str) -> str:
    """Eleven digits, without the IT prefix."""
    return _validated("partita IVA", typed, iva.validate)


def clean_iban(typed: str) -> str:
    code = _compact(typed).removeprefix("IBAN").removeprefix(":")
    if code.startswith("IT") and len(code) != ITALIAN_IBAN_LENGTH:
        raise InvalidCode("IBAN", typed, Reason.LENGTH)
    if not re.fullmatch(r"[A-Z]{2}[0-9]{2}[0-9A-Z]{11,30}", code):
        raise InvalidCode("IBAN", typed, Reason.FORMAT)
    # National checks rest on lists of banks, which would turn away a newly founded one.
    _validated("IBAN", code, lambda number: iban.validate(number, check_country=False))
    if code[:2] not in SEPA_COUNTRIES:
        raise InvalidCode("IBAN", typed, Reason.NOT_SEPA)
    return code


def clean_bic(typed: str) -> str:
    return _validated("BIC", typed, bic.validate)


def clean_creditor_id(typed: str) -> str:
    kind, code = "Creditor ID", _compact(typed)
    if code.startswith("IT") and len(code) != ITALIAN_CREDITOR_ID_LENGTH:
        raise InvalidCode(kind, typed, Reason.LENGTH)
    if not re.fullmatch(r"[A-Z]{2}[0-9]{2}[0-9A-Z]{4,31}", code):
        raise InvalidCode(kind, typed, Reason.FORMAT)
    if code[:2] not in SEPA_COUNTRIES:
        raise InvalidCode(kind, typed, Reason.NOT_SEPA)
    return _validated(kind, typed, at_02.validate)


def _compact(typed: str) -> str:
    return re.sub(r"[\s.'\-\u00ad\u200b-\u200f\u2010-\u2015\u202a-\u202e\ufeff]", "", typed).upper()


def _validated(kind: str, typed: str, validate: Callable[[str], str]) -> str:
    try:
        return validate(_compact(typed))
    except exceptions.InvalidLength:
        raise InvalidCode(kind, typed, Reason.LENGTH) from None
    except exceptions.InvalidChecksum:
        raise InvalidCode(kind, typed, Reason.CHECKSUM) from None
    except exceptions.ValidationError:
        raise InvalidCode(kind, typed, Reason.FORMAT) from None
