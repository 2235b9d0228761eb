"""What would make the SdI reject an invoice, found before a file name is spent on it."""

import re
from collections.abc import Iterator

from django.conf import settings
from django.utils.translation import gettext as _
from stdnum.it import codicefiscale, iva

from billing.documents.content.parties import Buyer, Seller
from foundation.addresses import Address


def seller_faults(supplier: Seller) -> Iterator[str]:
    if supplier.has_example_details and not settings.ALLOW_EXAMPLE_VALUES:
        yield _("the supplier has example details")
    if not _is_vat_number(supplier.vat_number):
        yield _("the supplier's partita IVA is not valid")
    if not _is_complete(supplier):
        yield _("the supplier's address is incomplete")


def buyer_faults(customer: Buyer) -> Iterator[str]:
    code = customer.tax_code
    if code and not (re.fullmatch(r"[A-Z0-9]{11,16}", code) and codicefiscale.is_valid(code)):
        yield _("the customer's codice fiscale is not valid")
    if customer.vat_number and not _is_vat_number(customer.vat_number):
        yield _("the customer's partita IVA is not valid")
    if not re.fullmatch(r"([A-Za-z0-9]{7})?", customer.sdi_code):
        yield _("the SdI recipient code is not seven letters or digits")
    if not any(character.isalnum() for character in customer.name):
        yield _("the customer has no name")
    if not _is_complete(customer):
        yield _("the customer's address is incomplete")


def _is_vat_number(text: str) -> bool:
    return text.isdecimal() and iva.is_valid(text)


def _is_complete(place: Address) -> bool:
    codes = re.fullmatch(r"[0-9]{5} [A-Z]{2}", f"{place.postcode} {place.province}")
    return bool(codes and place.street.strip() and place.city.strip())
