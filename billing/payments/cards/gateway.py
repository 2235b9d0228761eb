"""What Lucerna needs of a card gateway, in its own terms."""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple, Protocol

from pricing.money import NO_EUROS

SMALLEST_CHARGE = Decimal("0.50")  # Stripe's, in euros


class GatewayUnavailable(Exception):
    """No answer that can be relied on: what was asked may or may not have happened."""


class ChargeRefused(Exception):
    """The gateway will never make this charge. The text is its reason code."""


class State(Enum):
    UNCONFIRMED = auto()
    WAITING = auto()
    SUCCEEDED = auto()
    FAILED = auto()
    ABANDONED = auto()


class Outcome(NamedTuple):
    state: State
    charge_id: str = ""
    failure_code: str = ""
    taken_back: Decimal = NO_EUROS


class Page(NamedTuple):
    id: str
    url: str


class Card(NamedTuple):
    gateway_customer: str
    token: str
    brand: str
    last_digits: str
    expiry_month: int
    expiry_year: int


class Gateway(Protocol):
    """A `key` makes a call safe to repeat, and comes back in the gateway's events."""

    def open_payment_page(self, *, key: str, amount: Decimal, title: str, return_url: str) -> Page: ...

    def page_outcome(self, page_id: str) -> Outcome: ...

    def close_page(self, page_id: str) -> None: ...

    def open_card_page(self, *, key: str, return_url: str) -> Page: ...

    def card_from_page(self, page_id: str) -> Card | None: ...

    def forget_card(self, token: str) -> None: ...

    def prepare_charge(
        self, *, key: str, amount: Decimal, gateway_customer: str, token: str, bill: str
    ) -> str:
        """Takes no money yet. Returns the charge's id."""

    def confirm_charge(self, charge_id: str) -> Outcome: ...

    def charge_outcome(self, charge_id: str) -> Outcome: ...
