import tomllib
from datetime import datetime
from pathlib import Path
from typing import Any

from django.db import transaction

from offers.models import Offer, OfferVersion, Supplier
from pricing.supply import Commodity
from pricing.terms import Terms

_FOLDER = Path(__file__).parent / "reference"


@transaction.atomic
def load_reference_offers(*, now: datetime) -> None:
    """Add the suppliers and offers that ship with Lucerna, leaving alone those already stored."""
    for slug, details in _read(_FOLDER / "suppliers.toml").items():
        Supplier.objects.get_or_create(slug=slug, defaults=details | {"has_example_details": True})
    for slug in reference_slugs():
        if Offer.objects.filter(slug=slug).exists():
            continue
        sheet = _read(_FOLDER / "offers" / f"{slug}.toml")
        offer = Offer.objects.create(
            slug=slug,
            supplier=Supplier.objects.get(slug=sheet["supplier"]),
            name=sheet["name"],
            commodity=sheet["commodity"],
        )
        rules = Terms.from_records(Commodity(offer.commodity), sheet["rules"]).to_records()
        OfferVersion.objects.create(offer=offer, number=1, published_at=now, rules=rules, **sheet["version"])


def reference_slugs() -> list[str]:
    return sorted(path.stem for path in (_FOLDER / "offers").glob("*.toml"))


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))
