from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from offers.models import OfferVersion, Quote


def published_versions() -> QuerySet[OfferVersion]:
    return OfferVersion.objects.filter(published_at__isnull=False).select_related("offer__supplier")


def open_versions(*, at: datetime) -> QuerySet[OfferVersion]:
    """What can be signed at an instant: of each listed offer, the newest version whose window is open."""
    day = timezone.localdate(at)
    in_window = published_versions().filter(
        Q(first_sign_up_date__lte=day) | Q(first_sign_up_date=None),
        Q(last_sign_up_date__gte=day) | Q(last_sign_up_date=None),
        ~Q(first_sign_up_date=None, last_sign_up_date=None),
        offer__is_listed=True,
    )
    newest = in_window.order_by("offer_id", "-number").distinct("offer_id").values("pk")
    return (
        published_versions()
        .filter(pk__in=newest)
        .order_by("-for_households", "offer__commodity", "offer__name")
    )


def open_version(slug: str, *, at: datetime) -> OfferVersion | None:
    return open_versions(at=at).filter(offer__slug=slug).first()


def valid_quote(public_id: UUID | str, *, at: datetime) -> Quote | None:
    """The quote, if it still holds. The id may be any text from a query string."""
    try:
        wanted = UUID(str(public_id))
    except ValueError:
        return None
    quotes = Quote.objects.select_related("version__offer__supplier")
    return quotes.filter(public_id=wanted, expires_at__gt=at).first()
