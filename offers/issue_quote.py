from datetime import datetime, time, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from offers.eligibility import refusals
from offers.models import OfferVersion, Quote
from offers.queries import open_version
from pricing.bands import ROME
from pricing.supply import ElectricitySupply, Supply

_KEPT_AFTER_EXPIRY = timedelta(days=90)  # long enough to answer a customer who asks about one


class UnableToQuote(Refusal):
    pass


def issue_quote(*, version: OfferVersion, supply: Supply, yearly_consumption: int, now: datetime) -> Quote:
    """Hold the version's terms to the end of the last of its `quote_days`, counted from tomorrow."""
    if open_version(version.offer.slug, at=now) != version:
        raise UnableToQuote(_("This offer is no longer open."))
    if found := refusals(version=version, supply=supply, yearly_consumption=yearly_consumption):
        raise UnableToQuote(" ".join(refusal.message for refusal in found))
    quote = Quote(
        version=version,
        use=supply.use,
        yearly_consumption=yearly_consumption,
        issued_at=now,
        expires_at=datetime.combine(
            timezone.localdate(now) + timedelta(version.quote_days + 1), time(), ROME
        ),
    )
    if isinstance(supply, ElectricitySupply):
        quote.power_kw, quote.meter = supply.power_kw, supply.meter
    else:
        quote.territory = supply.territory
    quote.save()
    return quote


def purge_expired_quotes(*, now: datetime) -> None:
    Quote.objects.filter(expires_at__lt=now - _KEPT_AFTER_EXPIRY).delete()
