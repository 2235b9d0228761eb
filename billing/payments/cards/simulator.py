"""The test gateway of the demo. It moves no money, and production settings refuse it."""

from decimal import Decimal
from typing import Any
from urllib.parse import urlsplit

from django.core.cache import cache
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.payments.cards.gateway import Card, Outcome, Page, State
from billing.payments.reasons import AUTHENTICATION_REQUIRED

WORKING_CARD = "4242"
# By their last digits: what each does, and its reason for failing when the customer is away.
CARDS = {
    WORKING_CARD: (_("A card that works"), ""),
    "3155": (_("A card whose bank asks you to confirm each payment"), AUTHENTICATION_REQUIRED),
    "9995": (_("A card with no funds"), "insufficient_funds"),
}
_PAGE_SECONDS = 24 * 3600


def page_of(page_id: str) -> dict[str, Any] | None:
    page: dict[str, Any] | None = cache.get(f"test-gateway:{page_id}")
    return page


def enter_card(page_id: str, last_digits: str) -> bool:
    """False if the card is declined, or the page is closed."""
    page = page_of(page_id)
    if page is None or (page["amount"] and CARDS[last_digits][1] == "insufficient_funds"):
        return False
    cache.set(f"test-gateway:{page_id}", page | {"card": last_digits}, _PAGE_SECONDS)
    return True


class Simulator:
    def open_payment_page(self, *, key: str, amount: Decimal, title: str, return_url: str) -> Page:
        return self._open(key, amount=amount, title=title, return_url=return_url)

    def page_outcome(self, page_id: str) -> Outcome:
        if (page := page_of(page_id)) is None:
            return Outcome(State.ABANDONED)
        return Outcome(State.SUCCEEDED, f"test:{page_id}") if page["card"] else Outcome(State.WAITING)

    def close_page(self, page_id: str) -> None:
        if self.page_outcome(page_id).state is State.WAITING:
            cache.delete(f"test-gateway:{page_id}")

    def open_card_page(self, *, key: str, return_url: str) -> Page:
        return self._open(key, amount=None, title="", return_url=return_url)

    def card_from_page(self, page_id: str) -> Card | None:
        page = page_of(page_id)
        if not (page and page["card"]):
            return None
        return Card(
            "test", f"test:{page_id}:{page['card']}", "test", page["card"], 12, timezone.now().year + 3
        )

    def forget_card(self, token: str) -> None:
        """The token is all that there is."""

    def prepare_charge(
        self, *, key: str, amount: Decimal, gateway_customer: str, token: str, bill: str
    ) -> str:
        return f"saved:{key}:{token[-4:]}"

    def confirm_charge(self, charge_id: str) -> Outcome:
        code = CARDS.get(charge_id[-4:], ("", "card_declined"))[1]
        return Outcome(State.FAILED if code else State.SUCCEEDED, charge_id, code)

    def charge_outcome(self, charge_id: str) -> Outcome:
        return Outcome(State.UNCONFIRMED if charge_id.startswith("saved:") else State.SUCCEEDED, charge_id)

    def _open(self, key: str, return_url: str, **page: Any) -> Page:
        # By path, so that the customer stays on whichever host and port the demo was opened at.
        cache.add(
            f"test-gateway:{key}",
            page | {"card": "", "return_path": urlsplit(return_url).path},
            _PAGE_SECONDS,
        )
        return Page(key, reverse("payments:test_gateway", args=[key]))
