"""An application and a contract as their customer sees them: one thing, at different stages."""

from dataclasses import dataclass
from datetime import date

from offers.models import OfferVersion
from subscriptions import queries
from subscriptions.models import Application, Contract, SupplyPoint, TermsChange
from subscriptions.summaries import point_of
from subscriptions.timeline import Owner
from subscriptions.withdraw import Signed, open_until


@dataclass(frozen=True)
class Card:
    owner: Owner
    point: Application | SupplyPoint
    version: OfferVersion

    @property
    def is_to_start(self) -> bool:
        return self.owner.status in (Application.Status.WAITING, Contract.Status.PENDING)

    @property
    def is_active(self) -> bool:
        return self.owner.status == Contract.Status.ACTIVE

    @property
    def is_over(self) -> bool:
        return not (self.is_to_start or self.is_active)


@dataclass(frozen=True)
class Withdrawal:
    signed: Signed
    last_date: date

    @property
    def offer_change(self) -> TermsChange | None:
        return self.signed if isinstance(self.signed, TermsChange) else None


def card(owner: Owner, today: date) -> Card:
    version = queries.version_on(owner, today) if isinstance(owner, Contract) else owner.version
    return Card(owner, point_of(owner), version)


def open_withdrawals(owner: Owner, today: date) -> list[Withdrawal]:
    candidates: list[Signed] = [owner]
    if isinstance(owner, Contract) and owner.status == Contract.Status.ACTIVE:
        candidates += owner.changes.filter(kind=TermsChange.Kind.OFFER).select_related("version__offer")
    return [Withdrawal(each, last_date) for each in candidates if (last_date := open_until(each, today))]
