"""What the home page and the API show of loyalty."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from accounts.models import User
from loyalty.discount_steps import Ladder, ladders_of
from loyalty.donations.queries import Giving, giving_of
from loyalty.greeners.queries import Standing, can_join, member_of, standing_of
from loyalty.models import Campaign
from loyalty.referrals.queries import campaigns_for
from pricing.money import NO_EUROS
from subscriptions.queries import contracts_of


class Summary(NamedTuple):
    greeners: Standing | None  # none unless the user is a member
    can_join: bool
    ladders: list[Ladder]  # Sconto Fedeltà
    campaigns: list[Campaign]  # Sconto Amico, where the user can invite friends
    giving: list[Giving]

    @property
    def donated(self) -> Decimal:
        return sum((each.total for each in self.giving), NO_EUROS)


def summary_of(user: User, today: date) -> Summary:
    member = member_of(user)
    return Summary(
        greeners=standing_of(member) if member else None,
        can_join=member is None and can_join(user, today),
        ladders=[ladder for contract in contracts_of(user) for ladder in ladders_of(contract, today)],
        campaigns=campaigns_for(user, today),
        giving=giving_of(user, today),
    )
