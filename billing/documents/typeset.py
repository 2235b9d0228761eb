"""A bill's content to PDF. The templates hold the fixed wording, which the law wants in Italian."""

from dataclasses import is_dataclass
from datetime import date, datetime, time
from decimal import Decimal
from itertools import groupby
from typing import Any

import qrcode
from django.conf import settings
from django.urls import reverse
from django.utils import translation

from billing.documents.content import bill_content, bill_details
from billing.models import Bill
from foundation import formatting
from foundation.pdf import render_pdf
from pricing.bands import ROME
from pricing.periods import Period


def typeset_bill(bill: Bill) -> bytes:
    details_url = settings.SITE_URL + reverse("documents:bill_details", args=[bill.public_id])
    site = {
        "site_url": settings.SITE_URL,
        "details_url": details_url,
        "details_qr": _qr_code(details_url),
        "notices": settings.BILL_NOTICES,
    }
    with translation.override("it"):
        return _render("bill", bill, _printed(bill_content(bill)) | site)


def typeset_details(bill: Bill) -> bytes:
    with translation.override("it"):
        return _render("bill-details", bill, _printed(bill_details(bill)))


def _render(template: str, bill: Bill, data: dict[str, Any]) -> bytes:
    return render_pdf(template, data, created_at=datetime.combine(bill.issue_date, time(12), ROME))


def _printed(value: Any) -> Any:
    """Figures and dates as Italians write them. A Decimal keeps the places that it has."""
    match value:
        case Decimal():
            return formatting.number(value, -int(value.as_tuple().exponent))
        case Period():
            return formatting.period(*value)
        case date():
            return formatting.short_date(value)
        case tuple():
            return [_printed(each) for each in value]
        case _ if is_dataclass(value):
            return {name: _printed(each) for name, each in vars(value).items()}
    return value


def _qr_code(text: str) -> str:
    """As SVG. Any mask scans, and trying all eight would cost more than the rest of the bill's data."""
    code = qrcode.QRCode(border=0, mask_pattern=2, error_correction=qrcode.ERROR_CORRECT_L)
    code.add_data(text, optimize=0)
    rows = code.get_matrix()
    path = []
    for y, row in enumerate(rows):
        path.append(f"M0 {y}.5")
        path += [f"h{len(list(run))}" if dark else f"m{len(list(run))} 0" for dark, run in groupby(row)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {len(rows)} {len(rows)}">'
        f'<path stroke="#000" d="{"".join(path)}"/></svg>'
    )
