from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import Customer
from foundation.pdf import render_pdf
from offers.models import Supplier


def letter(supplier: Supplier, customer: Customer, *, created_at: datetime, **content: Any) -> bytes:
    """A PDF from a supplier to a customer; templates/pdf/letter.typ lists the keys of `content`."""
    data = {
        "sender": [supplier.name, supplier.address, f"P. IVA {supplier.vat_number}"],
        "recipient": [
            customer.name,
            customer.street,
            f"{customer.postcode} {customer.city} ({customer.province})",
        ],
        "footer": " · ".join(filter(None, [supplier.name, supplier.phone, supplier.email])),
        "example": _("Example: the supplier's details are fictitious.")
        if supplier.has_example_details
        else "",
    }
    return render_pdf("letter", data | content, created_at=created_at)
