from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from offers.copy_version import copy_version
from offers.load_reference_offers import reference_slugs
from offers.models import OfferVersion
from offers.queries import open_versions, published_versions
from pricing.periods import add_months, month_of

_MONTHS_OPEN = 3


@transaction.atomic
def add_demo_editions(*, now: datetime) -> list[OfferVersion]:
    """Reopen each shipped offer as a demo edition, unless a later version is open. Returns what is open."""
    this_month = month_of(timezone.localdate(now)).start
    months = [add_months(this_month, ahead) for ahead in range(_MONTHS_OPEN)]
    reopened = open_versions(at=now).filter(number__gt=1).values("offer_id")
    originals = published_versions().filter(offer__slug__in=reference_slugs(), number=1)
    for original in originals.exclude(offer_id__in=reopened):
        copy_version(
            version=original,
            is_demo=True,
            published_at=now,
            code=f"DEMO-{original.offer.slug.upper()}",
            business_code="",
            first_sign_up_date=this_month,
            last_sign_up_date=month_of(months[-1]).last_day,
            start_dates=[_start_row(month) for month in months] if original.start_dates else [],
        )
    return list(open_versions(at=now))


def _start_row(month: date) -> dict[str, str]:
    """As in the original table, a whole month lies between signing and the start."""
    return {"signed_by": month_of(month).last_day.isoformat(), "starts": add_months(month, 2).isoformat()}
