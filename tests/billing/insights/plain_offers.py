"""Open offers with prices simple enough to work out by hand."""

from datetime import date

from offers.models import Offer, OfferVersion
from tests.billing.runs import at
from tests.factories import offer_version

SINCE = date(2025, 1, 1)
FLAT = {"kind": "fixed_price", "code": "energy", "price": "0.20"}


def offer(slug, *rules, supplier="sonnen-energia", **fields):
    made = Offer.objects.create(
        supplier=offer_version(supplier).offer.supplier, slug=slug, name=slug, commodity="electricity"
    )
    defaults = {
        "first_sign_up_date": SINCE,
        "payment_methods": ["sdd"],
        "renewal_months": 12,
        "published_at": at(SINCE),
    }
    return OfferVersion.objects.create(offer=made, number=1, rules=list(rules), **defaults | fields)
