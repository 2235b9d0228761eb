from typing import Any

from django.db import transaction
from django.db.models import Max

from offers.models import Offer, OfferVersion


@transaction.atomic
def copy_version(*, version: OfferVersion, **changes: Any) -> OfferVersion:
    """A draft with the same terms and the offer's next number."""
    draft = OfferVersion.objects.select_related("offer__supplier").get(pk=version.pk)
    draft.pk, draft.published_at, draft.number = None, None, next_number(draft.offer)
    for name, value in changes.items():
        setattr(draft, name, value)
    draft.save(force_insert=True)
    return draft


def next_number(offer: Offer) -> int:
    """Locks the offer until the transaction ends, so that two drafts never take one number."""
    Offer.objects.select_for_update().get(pk=offer.pk)
    return offer.versions.aggregate(last=Max("number", default=0))["last"] + 1
